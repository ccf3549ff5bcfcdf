using System.Text.RegularExpressions;

namespace HpMlmc.Samples.Tests;

public class ManualTests
{
    private static IEnumerable<string> Pages =>
        Directory
            .GetFiles(Repository.PathOf("docs"), "*.md")
            .Concat(
                Directory
                    .GetDirectories(Repository.PathOf("src"))
                    .Append(Repository.Root)
                    .Select(directory => Path.Combine(directory, "README.md"))
            )
            .Select(path => Path.GetRelativePath(Repository.Root, path));

    [TestCaseSource(nameof(Pages))]
    public void SnippetsStandInTestsAndLinksLeadSomewhere(string page)
    {
        string text = File.ReadAllText(Repository.PathOf(page));
        string tested = Squeeze(
            string.Concat(
                Directory
                    .GetFiles(Repository.PathOf("tests"), "*Snippets.cs", SearchOption.AllDirectories)
                    .Select(File.ReadAllText)
            )
        );
        var snippets = Regex
            .Matches(text, "```csharp(.*?)```", RegexOptions.Singleline)
            .Select(match => match.Groups[1].Value);
        var links = Regex
            .Matches(text, @"\]\((?!http|#)([^)#]+)")
            .Select(match => Path.Combine(Path.GetDirectoryName(Repository.PathOf(page)), match.Groups[1].Value));
        Assert.That(snippets.Where(snippet => !tested.Contains(Squeeze(snippet))), Is.Empty);
        Assert.That(links.Where(link => !Path.Exists(link)), Is.Empty);
    }

    // The formatter breaks lines as their depth demands, and ends a broken list with a comma.
    private static string Squeeze(string code) => Regex.Replace(code, @"(?m)^using [\w.]+;|,(?=\s*[}\]])|\s+", "");
}
