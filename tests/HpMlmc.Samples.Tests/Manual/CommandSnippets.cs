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
    public async Task ShortenedCommandEndsWithAResult(string command)
    {
        string flags = Shortcuts.First(shortcut => command.StartsWith(shortcut.Start)).Flags;
        string rest = Regex.Replace(command, @" (--\S+) \S+", flag =>
            flags.Contains($"{flag.Groups[1]} ") ? "" : flag.Value
        );
        using var directory = new ScratchDirectory();
        string output = await RunAsync($"{rest} {flags}", directory.Path);
        if (IsStudy(command))
        {
            Assert.That(await RunAsync($"{rest} {flags}", directory.Path), Is.EqualTo(output), "It did not resume.");
        }
    }

    // Each takes all the cores, and the longest takes half a core-hour or more.
    [TestCaseSource(nameof(Commands))]
    [Explicit, Category("Slow"), NonParallelizable]
    public async Task CommandEndsWithAResult(string command)
    {
        using var directory = new ScratchDirectory();
        await RunAsync(command, directory.Path, TimeSpan.FromHours(3));
    }

    private static bool IsStudy(string command) => command.Contains("study");

    /// <summary>Asserts that a command ends with a result, and gives what it printed.</summary>
    private static async Task<string> RunAsync(string command, string directory, TimeSpan? patience = null)
    {
        var start = Sample.Command(command);
        start.WorkingDirectory = directory;
        using var sample = new Sample(start);
        string output = (await sample.EndAsync(patience)).Succeeded();
        Assert.That(output, Does.Contain(IsStudy(command) ? "report.html" : "statistical error"));
        return output;
    }
}
