using HpMlmc.Statistics;
using static HpMlmc.Tests.Problems;

namespace HpMlmc.Tests;

/// <summary>Calls that compile against version 0.1. No later overload may make one ambiguous, or capture it.</summary>
public class ReleasedCallTests
{
    private static readonly MlmcOptions Pilot = new() { PilotSamples = [4] };

    private static readonly Func<Task<MlmcResult>>[] CallsThatGiveOne =
    [
        () => Mlmc.EstimateAsync(Inputs, (_, _) => 1, Pilot),
        () => Mlmc.EstimateAsync(Inputs, (_, _) => 1f, Pilot, null),
        () => Mlmc.EstimateAsync(Inputs, (int _, InputSample _) => 1L, Pilot, default, default),
        () => Mlmc.EstimateAsync(Inputs, (_, _) => (dynamic)1.0, Pilot),
        () => Mlmc.EstimateAsync(Inputs, (level, _) => level == 0 ? 1 : default, Pilot),
        () =>
            Mlmc.EstimateAsync(
                Inputs,
                delegate
                {
                    return 1;
                },
                Pilot
            ),
        () => Mlmc.EstimateAsync(Inputs, Overloaded, Pilot),
        () => Mlmc.EstimateAsync(Inputs, new(Overloaded), Pilot),
        () => Mlmc.EstimateAsync(Inputs, Generic, Pilot),
        () => Mlmc.EstimateAsync(Inputs, Overloaded, new() { PilotSamples = [4] }, null),
        () => Mlmc.EstimateAsync(Inputs, (_, _) => 1.0, new() { PilotSamples = [4] }, default, default),
        () => Mlmc.EstimateAsync(options: Pilot, function: Overloaded, inputs: Inputs, progress: null),
        () => Mlmc.EstimateAsync(Inputs, new Solver(), new Itself(), new() { PilotSamples = [4] }),
        () => Mlmc.EstimateAsync(Inputs, solver: new Solver(), quantity: new Itself(), options: Pilot),
        () => Mlmc.EstimateAsync(MlmcModel.Create(Inputs, Overloaded), new() { PilotSamples = [4] }, null, default),
        () =>
            Mlmc.EstimateAsync(
                MlmcModel.Create(
                    Inputs,
                    delegate
                    {
                        return 1;
                    }
                ),
                Pilot
            ),
        () =>
            Mlmc.EstimateAsync(
                MlmcModel.Create(Inputs, new Solver(), new Quantities<double> { { "Q", value => value } }),
                Pilot
            ),
        () =>
            Mlmc.EstimateAsync(
                ((Func<RandomInputs, Func<int, InputSample, double>, MlmcModel>)MlmcModel.Create)(Inputs, Overloaded),
                Pilot
            ),
    ];

    private static readonly (string Missing, Func<object> Call)[] CallsWithNull =
    [
        ("function", () => Mlmc.EstimateAsync(Inputs, null, Pilot)),
        ("function", () => Mlmc.EstimateAsync(Inputs, default, Pilot)),
        ("function", () => Mlmc.EstimateAsync(Inputs, function: null, options: Pilot)),
        ("function", () => MlmcModel.Create(Inputs, null)),
        ("options", () => Mlmc.EstimateAsync(Inputs, (_, _) => 1.0, null, null)),
        ("options", () => Mlmc.EstimateAsync(Elliptic, null, null)),
        ("solver", () => Mlmc.EstimateAsync(Inputs, null, new Itself(), Pilot)),
        ("solver", () => MlmcModel.Create(Inputs, null, new Quantities<double>())),
        ("quantity", () => Mlmc.EstimateAsync(Inputs, new Solver(), quantity: null, Pilot)),
        // A bare null is taken for a list of quantities, as new() must be.
        ("quantities", () => Mlmc.EstimateAsync(Inputs, new Solver(), null, Pilot)),
        ("solver", () => Mlmc.EstimateAsync<double>(Inputs, default, default, Pilot)),
    ];

    [Test]
    public async Task EachCallEstimatesTheFunctionThatItAlwaysDid() =>
        Assert.That(await Task.WhenAll(CallsThatGiveOne.Select(async call => (await call()).Mean)), Has.All.EqualTo(1));

    [Test]
    public void NullStillCompilesAndIsRefused() =>
        Assert.That(
            CallsWithNull.Select(refused => Assert.Throws<ArgumentNullException>(() => refused.Call()).ParamName),
            Is.EqualTo(CallsWithNull.Select(refused => refused.Missing))
        );

    [Test]
    public async Task FunctionThatOnlyThrowsStillFailsItsSample()
    {
        var cause = new ArithmeticException();
        Task<MlmcResult>[] runs =
        [
            Mlmc.EstimateAsync(Inputs, (_, _) => throw cause, Pilot),
            Mlmc.EstimateAsync(
                Inputs,
                delegate
                {
                    throw cause;
                },
                Pilot,
                null
            ),
            Mlmc.EstimateAsync(MlmcModel.Create(Inputs, (_, _) => throw cause), Pilot),
        ];
        foreach (var run in runs)
        {
            Assert.That((await Caught.Async<SampleFailedException>(() => run)).InnerException, Is.SameAs(cause));
        }
    }

    private static double Overloaded(int level, InputSample input) => 1;

    private static double Overloaded(int level, InputSample input, SolveContext context) => 2;

    private static double Generic<T>(int level, T input) => 1;

    private sealed class Solver : ILevelSolver<double>
    {
        public int LevelCount => 1;

        public double Solve(int level, InputSample input, SolveContext context) => 1;
    }

    private sealed class Itself : IQuantityOfInterest<double>
    {
        public void Evaluate(int level, double solution, Span<double> values) => values[0] = solution;
    }
}
