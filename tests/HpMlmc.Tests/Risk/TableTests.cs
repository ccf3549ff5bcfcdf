namespace HpMlmc.Tests.Risk;

public class TableTests
{
    private static readonly Statistic[] Several =
    [
        Statistic.ProbabilityAbove(20, 4e-3),
        Statistic.Quantile(0.9, 0.5),
        Statistic.Cvar(0.9),
        Statistic.SobolIndices(0.1),
    ];

    private static MlmcOptions Keeping(double tolerance) => Problems.Options(tolerance) with { KeepSamples = true };

    private static string Figures(MlmcResult result) =>
        string.Join(' ', result.Statistics.Select(one => $"{one.Value:R} {one.Error:R} {one.Interval.Upper:R}"));

    [Test]
    public async Task RowsAreTheSamplesAndSumToTheMean([Values] SamplingMethod sampling)
    {
        var quantities = new Quantities<double>
        {
            Quantity.Vector<double>("v", QuantitySpace.Vector(2), q => [q, -2 * q]),
            { "Q", q => q },
        };
        var model = MlmcModel.Create(Problems.Inputs, Problems.Solver, quantities);
        var result = await Mlmc.EstimateAsync(
            model,
            new()
            {
                Tolerance = 0.2,
                KeepSamples = true,
                Sampling = sampling,
            }
        );
        KeptSample[] samples = [.. result.KeptSamples.Samples];
        double Mean(int quantity, int i) =>
            samples
                .Select(sample => sample.Values[quantity])
                .Sum(value => value.Weight * (value.Fine[i] - value.Coarse[i]));

        Assert.That(result.KeptSamples.Quantities, Is.EqualTo(new[] { "v", "Q" }));
        Assert.That(samples.DistinctBy(sample => sample.Id).Count(), Is.EqualTo(result.Counts().Sum()));
        Assert.That(
            new[] { Mean(0, 0), Mean(0, 1), Mean(1, 0) },
            Is.EqualTo(result["v"].Means.Append(result["Q"].Mean)).Within(1e-11)
        );
        Assert.That(samples.Sum(sample => sample.Work), Is.EqualTo(result.TotalWork).Within(1e-6));
        Assert.That(
            samples.Select(sample => sample.Values[1].Fine[0]),
            Is.EqualTo(samples.Select(sample => Problems.Solve(sample.Id.Level, sample.Input)))
        );
    }

    [Test]
    public async Task KeepingChangesNoBitAndIsOffByDefault()
    {
        var plain = await Mlmc.EstimateAsync(Problems.Elliptic, Problems.Options(0.1));
        Assert.That((await Mlmc.EstimateAsync(Problems.Elliptic, Keeping(0.1))).Bits(), Is.EqualTo(plain.Bits()));
        Assert.That(plain.KeptSamples, Is.Null);
    }

    [Test]
    public async Task SkippedSamplesHaveNoRow()
    {
        var result = await Problems.EstimateAsync(
            (level, y) => y["a"] < 0.1 ? double.NaN : y["a"] + level,
            new()
            {
                PilotSamples = [500, 100],
                KeepSamples = true,
                MaxSkippedSamples = 200,
            }
        );
        Assert.That(result.SkippedSamples, Is.GreaterThan(20));
        Assert.That(
            result.KeptSamples.Samples.Count(sample => sample.Values[0].Fine[0] == sample.Input["a"] + sample.Id.Level),
            Is.EqualTo(result.Counts().Sum())
        );
    }

    [Test]
    public async Task ThreadsAndResumingChangeNoBit([Values] SamplingMethod sampling)
    {
        using var directory = new ScratchDirectory();
        var options = new MlmcOptions
        {
            Statistics = Several,
            WorkPerLevel = EllipticProblem.Work,
            Sampling = sampling,
            Threads = 1,
        };
        var whole = await Mlmc.EstimateAsync(Problems.Elliptic, options);

        using var stop = new CancellationTokenSource();
        int solves = 0;
        var stopping = MlmcModel.Create(Problems.Inputs, (level, y) =>
        {
            if (Interlocked.Increment(ref solves) == whole.Counts().Sum() / 2)
            {
                stop.Cancel();
            }

            return Problems.Solve(level, y);
        });
        options = options with { Threads = 3, RunDirectory = directory.Path };
        Assert.That(
            (await Mlmc.EstimateAsync(stopping, options, null, stop.Token)).StopReason,
            Is.EqualTo(StopReason.Cancelled)
        );
        var resumed = await Mlmc.EstimateAsync(Problems.Elliptic, options);
        Assert.That(new[] { resumed, Mlmc.Open(directory.Path) }.Select(Figures), Has.All.EqualTo(Figures(whole)));
        Assert.That(resumed.Bits(), Is.EqualTo(whole.Bits()));
    }

    [Test]
    public async Task StoredTableJudgesAsTheRunsOwnDoes()
    {
        using var directory = new ScratchDirectory();
        var options = Keeping(0.2) with { BiasShare = 0.1, RunDirectory = directory.Path };
        var result = await Mlmc.EstimateAsync(Problems.Elliptic, options);
        StatisticEstimate[] Ask(SampleTable table) =>
            [.. Enumerable.Range(0, 30).Select(i => table.Estimate(Statistic.ProbabilityAbove(3, Math.Pow(0.8, i))))];

        var own = Ask(result.KeptSamples);
        Assert.That(own.Select(estimate => estimate.Converged), Does.Contain(true).And.Contain(false));
        Assert.That(Ask(Mlmc.OpenSamples(directory.Path, Problems.Elliptic)), Is.EqualTo(own));
    }

    [Test]
    public async Task StoredRunAnswersANewThresholdWithNoSolve()
    {
        using var directory = new ScratchDirectory();
        var options = Keeping(0.02) with { RunDirectory = directory.Path };
        await Mlmc.EstimateAsync(Problems.Elliptic, options);
        var table = Mlmc.OpenSamples(
            directory.Path,
            MlmcModel.Create(Problems.Inputs, (_, _) => throw new InvalidOperationException())
        );
        var probability = table.Estimate(Statistic.ProbabilityAbove(20));
        Assert.That(probability.Interval.Contains(0.01597462) && probability.Error < 0.01, probability.ToString);

        // Asking in the options takes no sample either, and the run goes on keeping what it began with.
        var asked = await Mlmc.EstimateAsync(
            Problems.Elliptic,
            options with
            {
                KeepSamples = false,
                Statistics = [Statistic.ProbabilityAbove(20)],
            }
        );
        var tighter = await Mlmc.EstimateAsync(
            Problems.Elliptic,
            options with
            {
                KeepSamples = false,
                Tolerance = 0.018,
            }
        );
        Assert.That(asked.Statistics[0], Is.EqualTo(probability));
        Assert.That(
            tighter.KeptSamples.Samples.Count(),
            Is.EqualTo(tighter.Counts().Sum()).And.GreaterThan(table.Samples.Count())
        );
        Assert.That(() => table.Estimate(Statistic.SobolIndices()), Throws.ArgumentException);
        Assert.That(
            () => Mlmc.OpenSamples(directory.Path, RiskCase.Ishigami.Model),
            Throws.TypeOf<MlmcException>().With.Message.Contains("inputs")
        );
    }

    [Test]
    public async Task TablePastItsLimitIsRefusedBeforeItIsSampled()
    {
        var result = await Mlmc.EstimateAsync(Problems.Elliptic, Keeping(5e-4));
        Assert.That((result.StopReason, result.Levels[0].Samples), Is.EqualTo((StopReason.SampleLimit, 100)));
        Assert.That(result.Message, Does.Contain("may hold 6.71e7"));
        await Assert.ThatAsync(
            () => Mlmc.EstimateAsync(Problems.Elliptic, Keeping(1) with { WarmUp = [1 << 25] }),
            Throws.ArgumentException
        );
    }
}
