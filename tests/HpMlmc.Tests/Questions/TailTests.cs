using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests.Questions;

/// <summary>What a run for a small probability says beside its size, and what it does with failed solves.</summary>
public class TailTests : ScratchFixture
{
    private static readonly RandomInputs Two = new() { { "x", new Normal(10, 2) }, { "y", new Normal() } };
    private static readonly Tolerance Tenth = Tolerance.Relative(0.1);

    [Test]
    public async Task RegionsAreThoseOfTwoHalfSpaces()
    {
        var result = await RunAsync((_, y) => Math.Min(4 - Score(y), 4.2 + y["y"]), Failure());
        var failure = result.Statistics[0];
        double exact = Beyond(4) + Beyond(4.2);
        using (Assert.EnterMultipleScope())
        {
            Assert.That(failure.ReliabilityInterval.Value.Contains(-Normal.InvCDF(0, 1, exact)), result.ToString);
            Assert.That(
                failure.Regions.Select(region => region.Share),
                Is.EqualTo(new[] { Beyond(4) / exact, Beyond(4.2) / exact }).Within(0.08)
            );
            Assert.That(failure.Regions[0].Point["x"], Is.EqualTo(18).Within(0.3));
            Assert.That(failure.Regions[1].Point["y"], Is.EqualTo(-4.2).Within(0.15));
            Assert.That(failure.Regions[1].Importance["y"], Is.GreaterThan(0.95));
        }
    }

    [Test]
    public async Task ThresholdsShareTheirSolves()
    {
        static double Margin(int _, InputSample y) => 4 - Score(y);
        var one = await RunAsync(Margin, Failure());
        var three = await RunAsync(
            Margin,
            Failure() with
            {
                Statistics = [.. new[] { 0, 0.3, 0.6 }.Select(limit => Statistic.ProbabilityBelow(limit, Tenth))],
            }
        );
        Assert.That(
            three.Statistics.Select(figure => figure.Value),
            Is.EqualTo(new[] { Beyond(4), Beyond(3.7), Beyond(3.4) }).Within(20).Percent
        );
        Assert.That(three.TotalWork, Is.LessThan(1.5 * one.TotalWork));
    }

    [Test]
    public async Task SearchStaysNearWhatTheProbabilityCallsFor()
    {
        double furthest = 0;
        await RunAsync(
            (_, y) =>
            {
                furthest = Math.Max(furthest, Math.Abs(y["y"]));
                return 3 - Score(y);
            },
            Failure()
        );
        Assert.That(furthest, Is.LessThan(-Normal.InvCDF(0, 1, Beyond(3) / 10) + 2));
    }

    [Test]
    public void FailedSolveStopsTheRunAndNamesTheChoices() =>
        Assert.That(
            () => RunAsync(Fragile, Failure()),
            Throws.InstanceOf<SampleFailedException>().With.Message.Contains("FailedSolveIsFailure")
        );

    [Test]
    public async Task FailedSolveCanCountAsAFailure()
    {
        var result = await RunAsync(Fragile, Failure() with { FailedSolveIsFailure = true });
        Assert.That(result.Converged, result.ToString);
        Assert.That(result.Statistics[0].Value, Is.EqualTo(Beyond(3.5) + Beyond(3.3)).Within(20).Percent);
    }

    [Test]
    public async Task SkippedSolvesAreBounded()
    {
        var result = await RunAsync(Fragile, Failure() with { MaxSkippedSamples = 1000 });
        Assert.That(result.Statistics[0].Value, Is.EqualTo(Beyond(3.5)).Within(20).Percent);
        Assert.That(
            result.Statistics[0].IntervalWithSkipped.Value.Contains(Beyond(3.5) + Beyond(3.3)),
            result.ToString
        );
    }

    [Test]
    public async Task UnseenEventIsBoundedByTheLookAndNotByTheFit()
    {
        var result = await RunAsync(
            (_, y) => y["y"] > 4.5 ? -1 : 20 - Score(y),
            Failure() with
            {
                Statistics = [Statistic.ProbabilityBelow(0, 1e-2)],
            }
        );
        Assert.That(result.Statistics[0].Interval.Contains(Beyond(4.5)), result.ToString);
    }

    [Test]
    public async Task EventThatCannotHappenGetsABound()
    {
        var result = await RunAsync((_, y) => 3 + Math.Sin(Score(y)) + Math.Tanh(y["y"]), Failure());
        Assert.That(result.StopReason, Is.EqualTo(StopReason.OutOfReach), result.ToString);
        Assert.That(result.Statistics[0].Interval.Upper, Is.LessThan(1e-5));
        Assert.That(result.TotalWork, Is.LessThan(3000));
    }

    [Test]
    public async Task OtherSamplingNamesAuto(
        [Values(SamplingMethod.MonteCarlo, SamplingMethod.QuasiMonteCarlo)] SamplingMethod sampling
    )
    {
        var result = await RunAsync((_, y) => 5.5 - Score(y), Failure() with { Sampling = sampling });
        Assert.That(result.StopReason, Is.EqualTo(StopReason.OutOfReach));
        Assert.That(result.Message, Does.Contain("Auto"));
        Assert.That(result.TotalWork, Is.LessThan(1e6));
    }

    [Test]
    public async Task CountHasTheSameBitsOnThreadsAndAfterAnInterruption()
    {
        static double Cliff(int _, InputSample y) => Score(y) + y["y"] > 5 ? -1 : 1;
        var options = Failure() with { Statistics = [Statistic.ProbabilityBelow(0, Tolerance.Relative(0.2))] };
        var whole = await RunAsync(Cliff, options);
        using var stop = new CancellationTokenSource();
        int calls = 0;
        double Interrupting(int level, InputSample y)
        {
            if (Interlocked.Increment(ref calls) == (int)whole.TotalWork - 20)
            {
                stop.Cancel();
            }

            return Cliff(level, y);
        }

        options = options with { Threads = 2, RunDirectory = Scratch.Path };
        var first = await Mlmc.EstimateAsync(MlmcModel.Create(Two, Interrupting), options, null, stop.Token);
        var resumed = await RunAsync(Cliff, options);
        Assert.That(first.StopReason, Is.EqualTo(StopReason.Cancelled));
        Assert.That(
            (resumed.Statistics[0].Value, resumed.Statistics[0].Error, resumed.TotalWork),
            Is.EqualTo((whole.Statistics[0].Value, whole.Statistics[0].Error, whole.TotalWork))
        );
    }

    [TestCase(80)]
    [TestCase(120)]
    public Task EllipticTailAgreesWithQuadrature(double limit) => CheckEllipticAsync(limit, seeds: 1);

    [Test, Explicit, Category("Slow")]
    public Task EllipticTailHoldsOverSeeds([Values(80, 120)] double limit) => CheckEllipticAsync(limit, seeds: 100);

    private static async Task CheckEllipticAsync(double limit, int seeds)
    {
        // Q is Z² times a function of a.
        double exact = Enumerable
            .Range(0, 1000)
            .Average(i => 2 * Beyond(Math.Sqrt(limit / EllipticProblem.Solve(10, (i + 0.5) / 1000, 1))));
        var question = new Question(
            "elliptic",
            Problems.Inputs,
            Problems.Solve,
            Statistic.ProbabilityAbove(limit, Tenth),
            [exact]
        )
        {
            Levels = 12,
            FinestIsTruth = false,
            Work = EllipticProblem.Work,
        };
        var runs = await Trials.RunAsync(seeds, seed => question.RunAsync(seed));
        var verdict = question.Judge(runs);
        TestContext.Out.WriteLine(
            $"| P(Q > {limit}) = {exact:G4} | {verdict} | "
                + $"{runs.Average(run => run.Solves):F0} solves, at most {runs.Max(run => run.Solves)} |"
        );
        Assert.That(verdict.IsHonest && runs.All(run => run.Solves <= 2000), verdict.ToString);
    }

    private static double Score(InputSample y) => (y["x"] - 10) / 2;

    private static double Beyond(double score) => Normal.CDF(0, 1, -score);

    private static double Fragile(int level, InputSample y) => y["y"] < -3.3 ? double.NaN : 3.5 - Score(y);

    private static MlmcOptions Failure() =>
        new()
        {
            Statistics = [Statistic.ProbabilityBelow(0, Tenth)],
            Sampling = SamplingMethod.Auto,
            MaxLevels = 1,
            FinestLevelIsTruth = true,
            WorkPerLevel = _ => 1,
            Threads = 1,
        };

    private static Task<MlmcResult> RunAsync(Func<int, InputSample, double> model, MlmcOptions options) =>
        Mlmc.EstimateAsync(Two, model, options);
}
