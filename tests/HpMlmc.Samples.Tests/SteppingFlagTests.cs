namespace HpMlmc.Samples.Tests;

/// <summary>--scheme, --precision and --adapt, in the flow samples.</summary>
[Parallelizable(ParallelScope.All)]
public class SteppingFlagTests
{
    // The errors are FLEXI 25.10's. The last needs more digits than a float has.
    [TestCase(64, 4, "single", 1.18375e-2)]
    [TestCase(256, 3, "double", 2.11627e-3)]
    [TestCase(256, 5, "single", 5.05760e-5)]
    [TestCase(1024, 6, "double", 3.87489e-8, Explicit = true, Category = "Slow")]
    public async Task FastestSchemeKeepsTheError(int elements, int degree, string precision, double expected)
    {
        var json = await Sample.SolveAsync(
            $"SmoothBenchmark solve --elements {elements} --degree {degree} --amplitude 0.5 "
                + $"--frequency 1 --scheme fastest --precision {precision}"
        );
        Assert.That((double)json["l2Error"], Is.EqualTo(expected).Within(5).Percent);
    }

    [Test]
    public async Task CavityKeepsItsSignalInAQuarterOfTheSteps()
    {
        const string solve = "solve --elements 279 --degree 4 --delta99 0.38 --pressure 1.8 --end-time 5";
        var (plain, fast) = (
            await Sample.SolveAsync($"OpenCavity {solve}"),
            await Sample.SolveAsync($"OpenCavity {Sample.Fastest} {solve}")
        );
        Assert.That((double)fast["rmsPressure"], Is.EqualTo((double)plain["rmsPressure"]).Within(2).Percent);
        Assert.That((double)fast["steps"], Is.EqualTo((double)plain["steps"] / 4).Within(10).Percent);
    }

    [TestCase("OpenCavity solve --elements 279 --degree 4 --delta99 0.38 --pressure 1.8 --end-time 5", "meanPressure")]
    [TestCase("Airfoil solve --level 0 --angle 1", "drag")]
    public async Task AdaptedSolveStandsInForTheUniformOne(string command, string figure)
    {
        var uniform = await Sample.SolveAsync($"{command} {Sample.Fastest}");
        var adapted = await Sample.SolveAsync($"{command} {Sample.Fastest} --adapt");
        Assert.That((double)adapted[figure], Is.EqualTo((double)uniform[figure]).Within(0.1).Percent);
        Assert.That((uniform["adaptSeconds"], adapted["adaptSeconds"] is null), Is.EqualTo(((object)null, false)));
    }

    [Test]
    public async Task AdaptedStudyResumesAndShowsItsDegrees()
    {
        using var directory = new ScratchDirectory();
        const string command = "SmoothBenchmark --adapt --tolerance 0.3 --out";
        (await Sample.RunAsync(command, directory.Path)).Succeeded();
        string result = File.ReadAllText(directory["result.json"]);
        (await Sample.RunAsync(command, directory.Path)).Succeeded();
        Assert.That(File.ReadAllText(directory["result.json"]), Is.EqualTo(result));
        Assert.That(Directory.GetFiles(directory.Path, "*.hpmlmc-levels"), Has.Length.EqualTo(1));
        Assert.That(File.ReadAllText(directory["report.html"]), Does.Contain("Level 1: degree"));
    }

    [TestCase("SmoothBenchmark --tolerance 0.3")]
    [TestCase("SmoothBenchmark study --tolerances 1 --qmc-tolerances 1", Explicit = true, Category = "Slow")]
    [TestCase("OpenCavity --end-time 0.5", Explicit = true, Category = "Slow")]
    public async Task StoredRunRefusesAnotherPrecision(string command)
    {
        using var directory = new ScratchDirectory();
        (await Sample.RunAsync($"{command} {Sample.Fastest} --out", directory.Path)).Succeeded();
        var refused = await Sample.RunAsync($"{command} --scheme rk4-long --out", directory.Path);
        Assert.That(refused.ExitCode, Is.Not.Zero);
        Assert.That(refused.Error, Does.Contain("single precision"));
    }

    [TestCase("SmoothBenchmark --scheme rk9", "rk8 or fastest")]
    [TestCase("OpenCavity --precision half", "double or single")]
    public async Task UnknownWordGetsTheChoices(string command, string told) =>
        Assert.That((await Sample.RunAsync(command)).Error, Does.Contain(told));
}
