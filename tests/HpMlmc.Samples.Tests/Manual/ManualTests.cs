using System.Text.RegularExpressions;

namespace HpMlmc.Samples.Tests;

/// <summary>Makes sure that nothing in the manual escapes the tests that run it.</summary>
public class ManualTests
{
    private static readonly Lazy<Snippet[]> Snippets = new(() =>
        [
            .. Directory
                .GetFiles(Repository.PathOf("tests"), "*Snippets.cs", SearchOption.AllDirectories)
                .Select(path => new Snippet(File.ReadAllText(path))),
        ]
    );

    [TestCaseSource(typeof(Manual), nameof(Manual.Pages))]
    public void CodeStandsInATest(string page)
    {
        string[] blocks =
        [
            .. Manual.Blocks(page).Where(block => block.Language == "csharp").Select(block => block.Text),
        ];
        Assert.That(blocks.Where(code => !FilesWith(code).Any()), Is.Empty);

        // A page's first block may name the namespaces for its later ones.
        Snippet[] files = [.. blocks.SelectMany(FilesWith)];
        Assert.That(
            blocks.SelectMany(code => Namespaces("using", code)).Where(name => !files.Any(file => file.Sees(name))),
            Is.Empty,
            "No test of this page's code has these using lines."
        );
    }

    [TestCaseSource(typeof(Manual), nameof(Manual.Pages))]
    public void PrintedResultsAndScriptsAreUsedByATest(string page)
    {
        string script = File.ReadAllText(Repository.PathOf(".ci/check-packages"));
        bool IsUsed(string language, string name) =>
            language switch
            {
                "csharp" => true, // CodeStandsInATest finds these by their text.
                "text" => FilesWith($"Manual.ShowsOutput(\"{name}\")").Any(),
                _ => FilesWith($"Manual.Block(\"{name}\")").Any() || script.Contains($"'sh {name}'"),
            };

        Assert.That(
            Manual.Blocks(page).Where(block => !IsUsed(block.Language, block.Name)),
            Is.Empty,
            "See the section on the manual in CONTRIBUTING.md."
        );
        Assert.That(Manual.Text(page), Does.Not.Match(@"(?m)^    \S.* ± .*95% interval"), "A result needs a fence.");
    }

    [TestCaseSource(typeof(Manual), nameof(Manual.Pages))]
    public void LinksLeadSomewhere(string page)
    {
        bool Exists(string file, string heading)
        {
            string path = file == "" ? page : Path.Combine(Path.GetDirectoryName(page), file);
            return Path.Exists(Repository.PathOf(path)) && (heading == "" || Anchors(path).Contains(heading));
        }

        var links = Regex.Matches(Manual.Text(page), @"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)");
        Assert.That(
            links.Where(link => !Exists(link.Groups[1].Value, link.Groups[2].Value)).Select(link => link.Value),
            Is.Empty
        );
    }

    // This also covers the commands within a sentence, which CommandSnippets does not run.
    [Test]
    public async Task CommandsOfSamplesUseFlagsThatExist()
    {
        var commands = Regex.Matches(
            string.Concat(Manual.Pages.Select(Manual.Text)),
            @"dotnet run .*--project samples/(?<program>\w+)(?: --(?<command> [a-z]+)?(?<flags>[^`|\n]*))?"
        );
        Assert.That(commands, Is.Not.Empty);
        foreach (var same in commands.GroupBy(found => $"{found.Groups["program"]}{found.Groups["command"]}"))
        {
            string help = (await Sample.RunAsync($"{same.Key} --help")).Succeeded();
            Assert.That(help, Does.Contain($"{same.Key} ["), "The usage line names the command.");
            Assert.That(
                same.SelectMany(found => Flags(found.Groups["flags"].Value)).Except(Flags(help)),
                Is.Empty,
                same.Key
            );
        }
    }

    [Test]
    public void PackageLinesNameTheVersionThatIsBuilt()
    {
        var lines = Regex.Matches(string.Concat(Manual.Pages.Select(Manual.Text)), @"#:package HpMlmc[\w.]*@([^`\s]*)");
        Assert.That(
            lines.Select(line => line.Groups[1].Value).Distinct(),
            Is.EqualTo(new[] { typeof(Mlmc).Assembly.GetName().Version.ToString(3) })
        );
    }

    [Test]
    public void TroubleshootingHasEveryStopReasonAndWarning() =>
        Assert.That(
            Enum.GetNames<StopReason>().Concat(Enum.GetNames<WarningKind>()).Except([nameof(StopReason.Converged)]),
            Has.All.Matches<string>(name => Manual.Text("docs/troubleshooting.md").Contains($"`{name}`"))
        );

    [Test]
    public void TroubleshootingQuotesMessagesThatExist()
    {
        string source = string.Concat(Libraries.Names.SelectMany(Libraries.Sources).Select(file => file.Text));
        string joined = Regex.Replace(source, @"""\s*\+ \$?""", "");
        string[] quotes =
        [
            .. Regex.Matches(Manual.Text("docs/troubleshooting.md"), "“(.*?)”").Select(quote => quote.Groups[1].Value),
        ];
        Assert.That(quotes, Is.Not.Empty);
        Assert.That(quotes.Where(quote => !joined.Contains(quote)), Is.Empty);
    }

    private static IEnumerable<Snippet> FilesWith(string code)
    {
        string squeezed = Squeeze(code);
        return Snippets.Value.Where(file => file.Code.Contains(squeezed));
    }

    private static IEnumerable<string> Namespaces(string keyword, string code) =>
        Regex.Matches(code, $@"(?m)^{keyword} ([\w.]+);").Select(line => line.Groups[1].Value);

    private static IEnumerable<string> Flags(string text) =>
        Regex.Matches(text, @"--[\w-]+").Select(flag => flag.Value);

    private static IEnumerable<string> Anchors(string page) =>
        Regex
            .Matches(Manual.Text(page), "(?m)^#+ (.*)")
            .Select(heading =>
                Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-')
            );

    // The formatter breaks lines as their depth demands, and ends a broken list with a comma.
    private static string Squeeze(string code) => Regex.Replace(code, @"(?m)^using [\w.]+;|,(?=\s*[}\]])|\s+", "");

    private sealed class Snippet(string text)
    {
        public string Code { get; } = Squeeze(text);

        /// <summary>Whether the file uses a namespace, or lies within it.</summary>
        public bool Sees(string name) =>
            Namespaces("using", text).Contains(name)
            || $"{Namespaces("namespace", text).Single()}.".StartsWith($"{name}.");
    }
}
