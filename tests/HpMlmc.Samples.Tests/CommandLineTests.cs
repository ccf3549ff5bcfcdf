using System.Globalization;
using System.Text.Json.Nodes;

namespace HpMlmc.Samples.Tests;

[Parallelizable(ParallelScope.All)]
public class CommandLineTests
{
    [TestCase("SmoothBenchmark --tolerance 0", "--tolerance")]
    [TestCase("SmoothBenchmark --tolerance -1", "--tolerance")]
    [TestCase("SmoothBenchmark --tolerance NaN", "--tolerance")]
    [TestCase("SmoothBenchmark --tolerance 0,02", "--tolerance")]
    [TestCase("SmoothBenchmark --method q", "hp, h or p")]
    [TestCase("SmoothBenchmark solve --elements 64 --degree 11 --amplitude 0.5 --frequency 1", "0 to 10")]
    [TestCase("SmoothBenchmark solve --elements 60 --degree 3 --amplitude 0.5 --frequency 1", "square")]
    [TestCase("SmoothBenchmark solve --elements 1048576 --degree 9 --amplitude 0.5 --frequency 1", "nodes")]
    [TestCase("SmoothBenchmark solve --elements 16", "--degree")]
    [TestCase("OpenCavity solve --elements 300 --degree 3 --delta99 0.38 --pressure 1.8", "279")]
    [TestCase("OpenCavity --levels 5", "1 to 4")]
    [TestCase("CustomSolver --detach", "--slurm")]
    [TestCase("CustomSolver --slurm", "run directory")]
    [TestCase("CustomSolver --zeta 2", "--zeta")]
    [TestCase("CustomSolver --quantile 0.5 --quantile 95", "between 0 and 1")]
    [TestCase("CustomSolver --exceed 0,5", "--exceed")]
    [TestCase("CustomSolver --cvar 0.9:0%", "positive tolerance")]
    [TestCase("CustomSolver --keep-samples", "--out")]
    [TestCase("SmoothBenchmark --cvar 0.9", "scalar")]
    public async Task BadFlagGetsOneClearLine(string command, string told) =>
        AssertOneLine(await Sample.RunAsync(command), told);

    [TestCase("SmoothBenchmark")]
    [TestCase("SmoothBenchmark study")]
    public async Task SomeoneElsesFilesAreNotOverwritten(string command)
    {
        using var directory = new ScratchDirectory();
        File.WriteAllText(directory["result.json"], "mine");
        AssertOneLine(await Sample.RunAsync(command, "--overwrite", "--out", directory.Path), "other files");
        Assert.That(
            Directory.GetFileSystemEntries(directory.Path).Select(File.ReadAllText),
            Is.EqualTo(new[] { "mine" })
        );
    }

    [Test]
    public async Task SolvePrintsItsFigures()
    {
        var json = await Sample.SolveAsync(
            "SmoothBenchmark solve --elements 64 --degree 4 --amplitude 0.5 --frequency 1 --repeat 3"
        );
        Assert.That((double)json["l2Error"], Is.EqualTo(1.18375e-2).Within(1).Percent, "FLEXI 25.10");
        Assert.That(
            (double)json["nanosecondsPerNodeStage"],
            Is.EqualTo(1e9 * (double)json["seconds"] / ((int)json["steps"] * 5 * 1600)).Within(1e-9)
        );
    }

    [Test]
    public async Task SmoothBenchmarkWritesTheSameFilesInEveryLocaleAndOnAnyThreads()
    {
        using var directory = new ScratchDirectory();
        foreach (var (locale, threads) in new[] { ("de_DE.UTF-8", 1), ("tr_TR.UTF-8", 5) })
        {
            var command = Sample.Command(
                $"SmoothBenchmark --tolerance 0.3 {Sample.Fastest} --threads {threads} --out",
                directory[$"{threads}"]
            );
            command.Environment["LC_ALL"] = locale;
            Assert.That(
                (await Sample.RunAsync(command)).Succeeded(),
                Does.Contain("Converged.").And.Contain("True error")
            );
        }

        string[] lines = File.ReadAllLines(directory["1/field.csv"]);
        Assert.That(Sample.Results(directory["5"]), Is.EqualTo(Sample.Results(directory["1"])));
        Assert.That(lines[0], Is.EqualTo("x1,x2,weight,mean,variance"));
        Assert.That(
            lines.Skip(1).Sum(line => double.Parse(line.Split(',')[2], CultureInfo.InvariantCulture)),
            Is.EqualTo(4).Within(1e-12)
        );
        Assert.That(File.ReadAllText(directory["1/report.html"]), Does.Contain("momentum"));
    }

    [Test]
    public async Task CavityOnTwoLevelsSaysThatItsBiasIsUnknown()
    {
        using var directory = new ScratchDirectory();
        Assert.That(
            (await Sample.RunAsync($"OpenCavity --end-time 1 {Sample.Fastest} --out", directory.Path)).Succeeded(),
            Does.Contain("cannot bound the bias")
        );
        Assert.That(
            ((bool)Sample.Json(directory.Path)["converged"], Sample.Json(directory.Path)["biasEstimate"]),
            Is.EqualTo((false, (JsonNode)null))
        );
        Assert.That(
            File.ReadAllLines(directory["spectrum.csv"]).Select(line => line.Split(',')[0]),
            Is.EqualTo(new[] { "frequency", "0", "2.5", "5" })
        );
    }

    // CommandSnippets has a short form.
    [Test, Explicit, Category("Slow")]
    public async Task StudyResumesAndDraws()
    {
        using var directory = new ScratchDirectory();
        Task<Sample.Ending> RunAsync() =>
            Sample.RunAsync(
                $"SmoothBenchmark study --tolerances 1 --qmc-tolerances 1 {Sample.Fastest} --out",
                directory.Path
            );
        string first = (await RunAsync()).Succeeded();
        Assert.That((await RunAsync()).Succeeded(), Is.EqualTo(first), "Even the times are those that were stored.");
        Assert.That(File.ReadAllText(directory["report.csv"]), Does.Contain("hp, QMC"));
    }

    private static void AssertOneLine(Sample.Ending ending, string told)
    {
        Assert.That(ending.ExitCode, Is.InRange(1, 2));
        Assert.That(ending.Error.TrimEnd(), Does.StartWith("error: ").And.Contain(told).And.Not.Contain("\n"));
    }
}
