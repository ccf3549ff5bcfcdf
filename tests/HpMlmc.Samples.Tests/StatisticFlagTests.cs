using System.Globalization;
using System.Text.Json.Nodes;

namespace HpMlmc.Samples.Tests;

/// <summary>The samples' statistics against their closed forms.</summary>
[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public class StatisticFlagTests : ScratchFixture
{
    // Those of the manufactured wave's momentum, in L2(D).
    private static readonly (string Name, double Value)[] SmoothIndices =
    [
        ("first amplitude", 0.2664455),
        ("first frequency", 0.6045779),
        ("total amplitude", 0.3954221),
        ("total frequency", 0.7335545),
    ];

    private JsonNode[] Statistics => [.. Sample.Json(Scratch.Path)["statistics"].AsArray()];

    [Test]
    public async Task FlagsRepeatAndCombineAndTakeTheTolerance()
    {
        await RunAsync("CustomSolver --quantile 0.5 --cvar 0.95 --quantile 0.95 --quantile 0.5 --tolerance 0.8");
        AssertWithin(0.8, ("quantile 0.5", 1.543189), ("quantile 0.95", 13.15824), ("CVaR 0.95", 19.24878));
    }

    [Test]
    public async Task EachFigureMayHaveAToleranceOfItsOwn()
    {
        await RunAsync("CustomSolver --exceed 5 --exceed 5:0.02 --quantile 0.9:10% --cvar 0.9 --tolerance 1.5");
        Assert.That(
            Statistics.Select(one => (double)one["tolerance"]),
            Is.EqualTo(new[] { 0.02, 0.1 * (double)Statistics[1]["value"], 1.5 }).Within(1e-9)
        );
    }

    [Test]
    public async Task ProbabilityHasAToleranceOfItsOwnByDefault()
    {
        await RunAsync("CustomSolver --exceed 40 --exceed -1");
        AssertWithin(1e-3, ("probability above 40", 7.243728e-4), ("probability above -1", 1));
    }

    [Test]
    public async Task EllipticIndicesAreRight()
    {
        await RunAsync("CustomSolver --sobol");
        AssertWithin(0.02, ("first a", 0.00575), ("first z", 0.98275), ("total a", 0.01725), ("total z", 0.99425));
    }

    [Test]
    public async Task IntervalsHoldTheSmoothFieldsIndices()
    {
        await RunAsync($"SmoothBenchmark --sobol --tolerance 0.3 {Sample.Fastest}");
        AssertWithin(0.3, SmoothIndices);
        foreach (var (one, (name, exact)) in Statistics.Zip(SmoothIndices))
        {
            Assert.That(exact, Is.InRange((double)one["interval"][0], (double)one["interval"][1]), name);
        }
    }

    [Test, Explicit, Category("Slow")]
    public async Task SmoothFieldsIndicesMeetTheirTolerance([Range(0, 2)] int seed)
    {
        await RunAsync($"SmoothBenchmark --sobol --tolerance 0.03 --seed {seed}");
        AssertWithin(0.03, SmoothIndices);
    }

    [Test]
    public async Task SamplesFileSumsToTheMeanAndNeverGoesStale()
    {
        foreach (string flags in (string[])["--tolerance 0.8 --keep-samples", "--tolerance 0.3"])
        {
            await RunAsync($"CustomSolver {flags}");
            double mean = File.ReadLines(Scratch["samples.csv"])
                .Skip(1)
                .Select(line => line.Split(',')[^3..])
                .Select(cells => Array.ConvertAll(cells, cell => double.Parse(cell, CultureInfo.InvariantCulture)))
                .Sum(row => (row[0] - row[1]) * row[2]);
            Assert.That(mean, Is.EqualTo((double)Sample.Json(Scratch.Path)["mean"]).Within(1e-12));
        }

        await RunAsync("CustomSolver --tolerance 2 --overwrite");
        Assert.That(Scratch["samples.csv"], Does.Not.Exist);

        File.WriteAllText(Scratch["samples.csv"], "mine");
        await RunAsync("CustomSolver --tolerance 2 --overwrite");
        Assert.That(File.ReadAllText(Scratch["samples.csv"]), Is.EqualTo("mine"));
    }

    private async Task RunAsync(string command) =>
        Assert.That(
            (await Sample.RunAsync($"{command} --out", Scratch.Path)).Succeeded(),
            Does.Contain("\nConverged.")
        );

    private void AssertWithin(double tolerance, params (string Name, double Value)[] exact)
    {
        TestContext.Out.WriteLine(string.Join('\n', Statistics.Select(one => one.ToJsonString())));
        Assert.That(Sample.Json(Scratch.Path)["tolerance"], Is.Null, "The mean has no tolerance.");
        Assert.That(Statistics.Select(one => (string)one["name"]), Is.EqualTo(exact.Select(one => one.Name)));
        Assert.That(
            Statistics.Select(one => (double)one["value"]),
            Is.EqualTo(exact.Select(one => one.Value)).Within(tolerance)
        );
        foreach (var one in Statistics)
        {
            Assert.That((double)one["tolerance"], Is.EqualTo(tolerance));
            Assert.That((double)one["error"], Is.Positive.And.AtMost(tolerance));
            Assert.That((double)one["value"], Is.InRange((double)one["interval"][0], (double)one["interval"][1]));
        }
    }
}
