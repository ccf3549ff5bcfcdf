using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Slurm.Tests;

/// <summary>Placed solves, earlier solves and given tables, through jobs.</summary>
public class FitTests : ScratchFixture
{
    private static readonly SlurmOptions ManyTasks = new()
    {
        TaskTime = TimeSpan.FromTicks(1),
        Resources = _ => new() { Cores = 32 },
    };

    private static readonly MlmcOptions Auto = new()
    {
        Sampling = SamplingMethod.Auto,
        MaxLevels = 2,
        FinestLevelIsTruth = true,
        WorkPerLevel = EllipticProblem.Work,
        Threads = 1,
    };

    private static readonly InputSample[] Given =
    [
        .. Enumerable.Range(0, 40).Select(index => Problems.Inputs.Draw(seed: 987, level: 0, index)),
    ];

    [Test]
    public async Task IndicesAndARareFailureGiveTheBitsOfALocalRun()
    {
        const double Reliability = 4.26;
        var model = MlmcModel.Create(new() { { "x", new Normal(0, 1) }, { "y", new Normal(0, 1) } }, (level, y) =>
            Math.Exp(((0.6 * y["x"]) + (0.8 * y["y"])) / 4) + (0.02 * (1 - level) * y["x"])
        );
        var rare = Statistic.ProbabilityAbove(Math.Exp(Reliability / 4), Tolerance.Relative(0.1));
        var result = await AssertSameAsync(model, Auto with { Statistics = [rare, Statistic.SobolIndices(0.03)] });

        Assert.That(result.Statistics[0].Value, Is.EqualTo(Normal.CDF(0, 1, -Reliability)).Within(20).Percent);
        Assert.That(result.KeptSamples.Placed.Select(solve => solve.Id.Design), Has.Some.EqualTo("placed"));
    }

    [Test]
    public async Task EarlierSolvesGiveTheBitsOfALocalRun()
    {
        var options = Auto with { Tolerance = 0.1 };
        await Mlmc.EstimateAsync(Problems.Elliptic, options with { RunDirectory = Scratch["old"] });
        await Mlmc.SolveAsync(Problems.Elliptic, 1, Given, new() { RunDirectory = Scratch["table"] });
        var model = MlmcModel.Create(
            new() { { "a", new ContinuousUniform(0, 1) }, { "z", new Normal(0, 1.1) } },
            Problems.Solve
        );
        var result = await AssertSameAsync(model, options with { EarlierSolves = [Scratch["old"], Scratch["table"]] });

        Assert.That(result.Mean, Is.EqualTo(1.21 * EllipticProblem.LevelMeans[..2].Sum()).Within(0.1));
    }

    [Test]
    public async Task TableIsSolvedByJobs()
    {
        var slurm = new FakeSlurm(Problems.Elliptic, Problems.Options(1) with { RunDirectory = Scratch.Path });
        var table = await Mlmc.SolveAsync(Problems.Elliptic, 3, Given, slurm.Options(ManyTasks));

        Assert.That(slurm.Own, Is.Not.Empty);
        Assert.That(table.Rows.Select(row => row.Fine[0]), Is.EqualTo(Given.Select(y => Problems.Solve(3, y))));
    }

    [Test]
    public async Task RowThatFailsInAJobCanBeRunAlone()
    {
        var model = MlmcModel.Create(Problems.Inputs, (_, y) => y["a"] == Given[7]["a"] ? double.NaN : 1);
        var slurm = new FakeSlurm(model, Problems.Options(1) with { RunDirectory = Scratch.Path });
        var failure = await Caught.Async<SampleFailedException>(() =>
            Mlmc.SolveAsync(model, 1, Given, slurm.Options())
        );

        Assert.That(failure.Message, Does.Contain($"{Given[7]}"));
        Assert.That(Mlmc.RunSample(Problems.Elliptic, failure.Sample).Fine[0], Is.EqualTo(Problems.Solve(1, Given[7])));
    }

    private async Task<MlmcResult> AssertSameAsync(MlmcModel model, MlmcOptions options)
    {
        var slurm = new FakeSlurm(model, options with { RunDirectory = Scratch["jobs"] });
        var inJobs = await Mlmc.EstimateAsync(model, slurm.Options(ManyTasks));
        var local = await Mlmc.EstimateAsync(model, options);
        static IEnumerable<(double, double)> Figures(MlmcResult result) =>
            result.Statistics.Concat(result.Fit.PairIndices()).Select(one => (one.Value, one.Interval.Upper));

        Assert.That((inJobs.Converged, slurm.Own.Count() > 2), Is.EqualTo((true, true)));
        Assert.That(inJobs.Bits(), Is.EqualTo(local.Bits()));
        Assert.That(Figures(inJobs), Is.EqualTo(Figures(local)));
        return inJobs;
    }
}
