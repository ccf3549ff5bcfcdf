using HpMlmc.Statistics;
using static HpMlmc.Tests.Problems;

namespace HpMlmc.Tests;

/// <summary>The forms that a function may have as a model.</summary>
public class FunctionTests
{
    private static readonly MlmcOptions Pilot = new()
    {
        PilotSamples = [20, 10, 5],
        WorkPerLevel = EllipticProblem.Work,
    };

    private static readonly QuantitySpace Pair = QuantitySpace.Vector(2);

    [Test]
    public async Task NumberIsTheSameInEveryForm()
    {
        var options = Problems.Options(0.5);
        var results = await Task.WhenAll(
            Mlmc.EstimateAsync(Inputs, (level, y, _) => Solve(level, y), options),
            Mlmc.EstimateAsync(Inputs, (level, y, _) => Later(Solve(level, y)), options),
            Mlmc.EstimateAsync(Inputs, async (level, y) => await Later(Solve(level, y)), options),
            Mlmc.EstimateAsync(Inputs, async (level, y, _) => await Later(Solve(level, y)), options)
        );
        Assert.That(results.Select(Problems.Bits), Has.All.EqualTo((await EstimateAsync(Solve, options)).Bits()));
    }

    [Test]
    public async Task ArraysAndQuantitiesHaveTheMeansOfSeparateRuns()
    {
        var named = new Quantities<double[]> { { "integral", pair => pair[0] }, { "a", pair => pair[1] } };
        var results = await Task.WhenAll(
            Mlmc.EstimateAsync(Inputs, Both, Pair, Pilot),
            Mlmc.EstimateAsync(Inputs, (level, y, _) => Both(level, y), Pair, Pilot),
            Mlmc.EstimateAsync(Inputs, (level, y, _) => Later(Both(level, y)), Pair, Pilot),
            Mlmc.EstimateAsync(Inputs, async (level, y, _) => [await Later(Solve(level, y)), y["a"]], Pair, Pilot),
            Mlmc.EstimateAsync(Inputs, async (level, y) => await Later(Both(level, y)), Pair, Pilot),
            Mlmc.EstimateAsync(Inputs, async (level, y) => await Later(Both(level, y)), named, Pilot),
            Mlmc.EstimateAsync(Inputs, Both, named, Pilot),
            Mlmc.EstimateAsync(Inputs, (level, y, _) => Both(level, y), named, Pilot),
            Mlmc.EstimateAsync(Inputs, (level, y, _) => Later(Both(level, y)), named, Pilot),
            Mlmc.EstimateAsync(
                Inputs,
                async (level, y, _) => new { Q = await Later(Solve(level, y)), A = y["a"] },
                new() { { "integral", found => found.Q }, { "a", found => found.A } },
                Pilot
            ),
            Mlmc.EstimateAsync(Inputs, new Solver(), named, Pilot)
        );
        double[] separate =
        [
            (await EstimateAsync(Solve, Pilot)).Mean,
            (await EstimateAsync((_, y) => y["a"], Pilot)).Mean,
        ];
        foreach (var result in results)
        {
            Assert.That(result.Quantities.SelectMany(quantity => quantity.Means), Is.EqualTo(separate).Within(1e-12));
        }
    }

    // An argument new() fits any type, so only the overloads' priorities can tell that it is a list of quantities.
    [Test]
    public async Task QuantitiesNeedNoTypeOfTheirOwn()
    {
        var results = await Task.WhenAll(
            Mlmc.EstimateAsync(Inputs, (level, y) => Both(level, y), new() { { "a", pair => pair[^1] } }, Pilot),
            Mlmc.EstimateAsync(Inputs, (level, y, _) => Both(level, y), new() { { "a", pair => pair[^1] } }, Pilot),
            Mlmc.EstimateAsync(Inputs, (l, y) => Later(Both(l, y)), new() { { "a", pair => pair[^1] } }, Pilot),
            Mlmc.EstimateAsync(Inputs, (l, y, _) => Later(Both(l, y)), new() { { "a", pair => pair[^1] } }, Pilot),
            Mlmc.EstimateAsync(Inputs, new Solver(), new() { { "a", pair => pair[^1] } }, Pilot),
            Mlmc.EstimateAsync(Inputs, (_, y) => y["a"], new() { { "a", value => value } }, Pilot),
            Mlmc.EstimateAsync(
                Inputs,
                (_, y) => y["a"],
                new Quantities<double> { { "a", value => value } },
                new() { PilotSamples = Pilot.PilotSamples }
            )
        );
        MlmcModel[] models =
        [
            MlmcModel.Create(Inputs, (level, y) => Both(level, y), new() { { "a", pair => pair[^1] } }),
            MlmcModel.Create(Inputs, (level, y, _) => Both(level, y), new() { { "a", pair => pair[^1] } }),
            MlmcModel.Create(Inputs, new Solver(), new() { { "a", pair => pair[^1] } }),
        ];
        var ofModels = await Task.WhenAll(models.Select(model => Mlmc.EstimateAsync(model, Pilot)));
        Assert.That(
            results.Concat(ofModels).Select(result => result["a"].Mean),
            Has.All.EqualTo((await EstimateAsync((_, y) => y["a"], Pilot)).Mean).Within(1e-12)
        );
    }

    [Test]
    public async Task ResultOfAnArrayHasTheSpreadOfEachValue()
    {
        var options = new MlmcOptions { PilotSamples = [20] };
        var result = await Mlmc.EstimateAsync(Inputs, (_, y) => [y["a"], -3 * y["a"]], Pair, options);
        double variance = (await EstimateAsync((_, y) => y["a"], options)).Variance;
        Assert.That(result.Variances, Is.EqualTo(new[] { variance, 9 * variance }).Within(1e-12));
        Assert.That(result.StandardDeviations, Is.EqualTo(result.Variances.Select(Math.Sqrt)));
    }

    [Test]
    public async Task ContextCarriesTheWork()
    {
        double Counted(int level, InputSample y, SolveContext context)
        {
            context.ReportWork(level + 1);
            return y["a"];
        }

        var result = await Mlmc.EstimateAsync(Inputs, Counted, Pilot with { WorkPerLevel = null });
        Assert.That(result.TotalWork, Is.EqualTo(20 * 1 + 10 * (1 + 2) + 5 * (2 + 3)).Within(1e-9));
    }

    [Test]
    public async Task MoreCallsMayWaitAtOnceThanThereAreCores()
    {
        var (wanted, waiting, allWait) = (Environment.ProcessorCount + 3, 0, new TaskCompletionSource());
        async Task<double> MeetAsync(int level, InputSample y, SolveContext context)
        {
            if (Interlocked.Increment(ref waiting) == wanted)
            {
                allWait.SetResult();
            }

            await allWait.Task.WaitAsync(TimeSpan.FromMinutes(1));
            return 1;
        }

        var result = await Mlmc.EstimateAsync(Inputs, MeetAsync, new() { PilotSamples = [wanted], Threads = wanted });
        Assert.That(result.Mean, Is.EqualTo(1));
    }

    [Test]
    public async Task FaultOfAnAsynchronousFunctionIsTheCauseOfTheFailure()
    {
        var cause = new ArithmeticException();
        var failure = await Caught.Async<SampleFailedException>(() =>
            Mlmc.EstimateAsync(Inputs, (_, _, _) => Task.FromException<double>(cause), Pilot)
        );
        Assert.That(failure.InnerException, Is.SameAs(cause));
    }

    [TestCase(3, "has 3 values where its space has 2")]
    [TestCase(null, "is null")]
    public async Task ArrayThatDoesNotFitItsSpaceFailsTheSample(int? length, string message)
    {
        double[] array = length is { } count ? new double[count] : null;
        var failure = await Caught.Async<SampleFailedException>(() =>
            Mlmc.EstimateAsync(Inputs, (_, _) => array, Pair, Pilot)
        );
        Assert.That(failure.Message, Does.Contain(message));
    }

    private static double[] Both(int level, InputSample y) => [Solve(level, y), y["a"]];

    private static async Task<T> Later<T>(T value)
    {
        await Task.Yield();
        return value;
    }

    private sealed class Solver : ILevelSolver<double[]>
    {
        public int LevelCount => 3;

        public double[] Solve(int level, InputSample input, SolveContext context) => Both(level, input);
    }
}
