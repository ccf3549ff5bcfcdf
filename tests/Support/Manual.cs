using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using NUnit.Framework.Internal;

namespace HpMlmc.TestSupport;

/// <summary>
/// The pages of the manual. A fenced block may have a name after its language, by which a test finds it.
/// </summary>
internal static partial class Manual
{
    private const string RefreshVariable = "HPMLMC_REFRESH_MANUAL";
    private const string Remedy = $"If the change is meant, run this test with {RefreshVariable}=1.";

    private static readonly Lock Gate = new();

    // How many characters of each test's output earlier calls have compared.
    private static readonly ConditionalWeakTable<TestResult, StrongBox<int>> Compared = [];

    /// <summary>Each page's path from the root.</summary>
    public static IEnumerable<string> Pages =>
        Directory
            .GetDirectories(Repository.PathOf("src"))
            .Append(Repository.Root)
            .Append(Repository.PathOf("docs"))
            .SelectMany(directory => Directory.GetFiles(directory, "*.md"))
            .Select(path => Path.GetRelativePath(Repository.Root, path));

    public static string Text(string page)
    {
        lock (Gate)
        {
            return File.ReadAllText(Repository.PathOf(page));
        }
    }

    public static IEnumerable<(string Language, string Name, string Text)> Blocks(string page) =>
        Fence()
            .Matches(Text(page))
            .Select(block => (block.Groups["language"].Value, block.Groups["name"].Value, block.Groups["text"].Value));

    /// <summary>The text of the one block of that name.</summary>
    public static string Block(string name) => Pages.SelectMany(Blocks).Single(block => block.Name == name).Text;

    /// <summary>Asserts that the blocks of that name show what this test has printed since its last call.</summary>
    public static void ShowsOutput(string name)
    {
        var test = TestExecutionContext.CurrentContext.CurrentResult;
        var compared = Compared.GetOrCreateValue(test);
        string printed = test.Output[compared.Value..].ReplaceLineEndings("\n");
        compared.Value = test.Output.Length;

        var places = Pages
            .SelectMany(page => Blocks(page).Where(block => block.Name == name).Select(block => (page, block.Text)))
            .ToList();
        Assert.That(places, Is.Not.Empty, $"No block of the manual is named '{name}'.");
        Assert.That(printed, Is.Not.Empty);
        foreach (var (page, shown) in places.Where(place => WithoutTimes(place.Text) != WithoutTimes(printed)))
        {
            Refresh(
                page,
                text => text.Replace($" {name}\n{shown}```", $" {name}\n{printed}```"),
                $"'{name}' in {page} shows\n{shown}\nbut the test printed\n{printed}"
            );
        }
    }

    /// <summary>Asserts that a file of the manual has the text that a test has made.</summary>
    public static void HasFile(string path, string made)
    {
        if (Text(path) != made)
        {
            Refresh(path, _ => made, $"{path} is out of date.");
        }
    }

    private static void Refresh(string path, Func<string, string> change, string fault)
    {
        Assert.That(Environment.GetEnvironmentVariable(RefreshVariable) == "1", $"{fault}\n{Remedy}");
        lock (Gate)
        {
            File.WriteAllText(Repository.PathOf(path), change(Text(path)));
        }
    }

    private static string WithoutTimes(string text) => Regex.Replace(text, @"[\d.e-]+ core-(seconds|hours)", "");

    [GeneratedRegex(@"^```(?<language>\S*) ?(?<name>.*)\n(?<text>(.*\n)*?)```$", RegexOptions.Multiline)]
    private static partial Regex Fence();
}
