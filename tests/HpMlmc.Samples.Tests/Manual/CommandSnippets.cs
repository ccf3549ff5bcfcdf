using System.Text.RegularExpressions;

namespace HpMlmc.Samples.Tests;

/// <summary>Runs each indented command of a sample program that the manual shows.</summary>
[Parallelizable(ParallelScope.All)]
public class CommandSnippets
{
    // As they stand, they take up to half an hour. These flags replace their own, or are added.
    private static readonly (string Start, string Flags)[] Shortcuts =
    [
        ("SmoothBenchmark study", $"--tolerances 2 --qmc-tolerances 2 {Sample.Fastest}"),
        ("SmoothBenchmark", $"--tolerance 2 {Sample.Fastest}"),
        ("OpenCavity", "--levels 2 --end-time 0.5"),
        ("CustomSolver", "--tolerance 0.5"),
    ];

    private static IEnumerable<string> Commands =>
        Regex
            .Matches(
                string.Concat(Manual.Pages.Select(Manual.Text)),
                @"(?m)^    dotnet run -c Release --project samples/(.*)"
            )
            .Select(found => found.Groups[1].Value.Replace(" -- ", " "));

    [TestCaseSource(nameof(Commands))]
    public Task ShortenedCommandEndsWithAResult(string command)
    {
        string flags = Shortcuts.First(shortcut => command.StartsWith(shortcut.Start)).Flags;
        string rest = Regex.Replace(command, @" (--\S+) \S+", flag =>
            flags.Contains($"{flag.Groups[1]} ") ? "" : flag.Value
        );
        return CommandEndsWithAResult($"{rest} {flags}");
    }

    [TestCaseSource(nameof(Commands))]
    [Explicit, Category("Slow")]
    public async Task CommandEndsWithAResult(string command)
    {
        using var directory = new ScratchDirectory();
        var start = Sample.Command(command);
        start.WorkingDirectory = directory.Path;
        string output = (await Sample.RunAsync(start)).Succeeded();
        Assert.That(output, Does.Contain(command.Contains("study") ? "report.html" : "statistical error"));
    }
}
