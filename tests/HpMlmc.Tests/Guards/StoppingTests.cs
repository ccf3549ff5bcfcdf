namespace HpMlmc.Tests;

public class StoppingTests
{
    private static readonly MlmcOptions[] BadOptions =
    [
        new(),
        Problems.Options(1) with
        {
            Threads = 0,
        },
        Problems.Options(1) with
        {
            WarmUp = [1],
        },
        Problems.Options(1) with
        {
            Alpha = double.NaN,
        },
        Problems.Options(1) with
        {
            Zeta = [2],
        },
        Problems.Options(1) with
        {
            MaxLevels = 65,
        },
        Problems.Options(1) with
        {
            MaxWork = -1,
        },
        Problems.Options(1) with
        {
            WorkPerLevel = _ => 0,
        },
        Problems.Options(1) with
        {
            Algorithm = MlmcAlgorithm.FixedLevels,
        },
    ];

    [Test]
    public async Task WorkBudgetIsKeptAndWellUsed([Values] SamplingMethod sampling)
    {
        var result = await Mlmc.EstimateAsync(
            Problems.Elliptic,
            Problems.Options(1e-7) with
            {
                MaxWork = 1e6,
                Sampling = sampling,
            }
        );
        Assert.That(result.StopReason, Is.EqualTo(StopReason.WorkBudget));
        Assert.That(result.TotalWork, Is.InRange(0.5e6, 1e6));
        Assert.That(result.Mean, Is.EqualTo(EllipticProblem.Mean).Within(3 * result.Error));
        Assert.That(result.Error, Is.LessThan(0.03));
    }

    [Test]
    public async Task SampleCapIsKept([Values] SamplingMethod sampling)
    {
        var result = await Mlmc.EstimateAsync(
            Problems.Elliptic,
            Problems.Options(1e-4) with
            {
                MaxSamples = 5000,
                Sampling = sampling,
            }
        );
        Assert.That(result.StopReason, Is.EqualTo(StopReason.SampleLimit));
        Assert.That(result.Counts().Max(), Is.InRange(2000, 5000));
    }

    [Test, NonParallelizable]
    public async Task TimeBudgetEndsWithAnEstimate()
    {
        var result = await Mlmc.EstimateAsync(
            Problems.Elliptic,
            Problems.Options(1e-5) with
            {
                MaxTime = TimeSpan.FromSeconds(3),
            }
        );
        Assert.That(result.StopReason, Is.EqualTo(StopReason.TimeBudget));
        Assert.That(result.Mean, Is.EqualTo(EllipticProblem.Mean).Within(5 * result.Error));
    }

    [Test]
    public async Task PlanBeyondReachIsToldAfterTheWarmUp()
    {
        var result = await Mlmc.EstimateAsync(Problems.Elliptic, Problems.Options(1e-9));
        Assert.That(result.StopReason, Is.EqualTo(StopReason.OutOfReach));
        Assert.That(result.Counts(), Is.EqualTo(new[] { 100, 10, 3 }));
        Assert.That(result.ProjectedWork, Is.InRange(5e19, 1e21));
    }

    [Test]
    public async Task CancellationReachesTheSolverAndKeepsTheEstimate()
    {
        using var source = new CancellationTokenSource();
        int solves = 0;
        var solver = new FunctionSolver<double>(
            (level, y, context) =>
            {
                if (Interlocked.Increment(ref solves) > 5000)
                {
                    source.Cancel();
                    context.CancellationToken.WaitHandle.WaitOne();
                    context.CancellationToken.ThrowIfCancellationRequested();
                }

                return Problems.Solve(level, y);
            }
        );
        var result = await Mlmc.EstimateAsync(
            Problems.Inputs,
            solver,
            Quantity.Scalar<double>("Q", value => value),
            new() { Tolerance = 1e-2, Threads = 2 },
            null,
            source.Token
        );
        Assert.That(result.StopReason, Is.EqualTo(StopReason.Cancelled));
        Assert.That(solves, Is.InRange(5001, 5002));
        Assert.That(result.Levels.Sum(level => level.Samples * Math.Min(level.Level + 1, 2)), Is.InRange(4998, 5000));
    }

    [Test]
    public void BadToleranceIsRefused([Values(0, -1, double.NaN, double.PositiveInfinity)] double value) =>
        Assert.That(() => Tolerance.Absolute(value), Throws.ArgumentException.With.Message.Contains("tolerance"));

    [TestCaseSource(nameof(BadOptions))]
    public Task BadOptionIsRefused(MlmcOptions options) =>
        Assert.ThatAsync(() => Mlmc.EstimateAsync(Problems.Elliptic, options), Throws.ArgumentException);

    [Test]
    public Task CoupledModelRefusesQuasiMonteCarlo() =>
        Assert.ThatAsync(
            () =>
                Mlmc.EstimateAsync(
                    Problems.European,
                    new() { Tolerance = 1, Sampling = SamplingMethod.QuasiMonteCarlo }
                ),
            Throws.ArgumentException.With.Message.Contains("fixed number of inputs")
        );
}
