using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;
using static HpMlmc.Tests.Studies;

namespace HpMlmc.Tests;

public class PredictionTests : ScratchFixture
{
    private static readonly Dictionary<string, Case> Cases = new()
    {
        ["elliptic"] = new(Inputs(), Problems.Solve, Auto with { Statistics = [Statistic.SobolIndices(0.02)] }),
        ["one kink on all levels"] = new(
            Inputs(),
            (level, y) => y["z"] + (Math.Abs(y["a"] - 0.5) * (level + 1)),
            OnLevels(4, 0.02)
        ),
        ["dependent and discrete"] = new(
            new()
            {
                {
                    "v",
                    new GaussianCopula(
                        [new LogNormal(0, 0.3), new ContinuousUniform(1, 2)],
                        new[,]
                        {
                            { 1, 0.7 },
                            { 0.7, 1 },
                        }
                    )
                },
                { "k", new DiscreteUniform(1, 4) },
            },
            (_, y) => (y.Values[0] * y.Values[1]) + Math.Sqrt(y["k"]),
            OnLevels(1, 0.01)
        ),
        ["counts"] = new(
            new() { { "k", new DiscreteUniform(1, 100) }, { "p", new Poisson(3) } },
            (_, y) => (y["k"] / 30) + y["p"],
            OnLevels(1, 0.02)
        ),
    };

    private static IEnumerable<string> Names => Cases.Keys;

    [TestCaseSource(nameof(Names))]
    public Task StatedErrorHolds(string name) => AssertErrorAsync(name, seeds: 3);

    [TestCaseSource(nameof(Names)), Explicit, Category("Slow")]
    public Task StatedErrorHoldsOverSeeds(string name) => AssertErrorAsync(name, seeds: 50);

    [Test]
    public async Task OpenedRunPredictsTheSameBits()
    {
        var (inputs, model, options) = Cases["dependent and discrete"];
        var result = await Mlmc.EstimateAsync(inputs, model, options with { RunDirectory = Scratch.Path });
        var opened = Mlmc.Open(Scratch.Path).Fit;
        IEnumerable<(double, double)> By(FittedModel fit) =>
            inputs.Draws(20).Select(y => fit.Predict(y)).Select(one => (one.Value, one.Error));

        Assert.That(By(opened), Is.EqualTo(By(result.Fit)));
        Assert.That(opened.PairIndices(), Is.EqualTo(result.Fit.PairIndices()).And.Count.EqualTo(1));
    }

    [Test]
    public async Task PairsOfIshigamiAreThoseOfTheClosedForm()
    {
        var angle = new ContinuousUniform(-Math.PI, Math.PI);
        var result = await Mlmc.EstimateAsync(
            new RandomInputs
            {
                { "x", angle },
                { "y", angle },
                { "z", angle },
            },
            (_, y) => (Math.Sin(y["x"]) * (1 + (0.1 * Math.Pow(y["z"], 4)))) + (7 * Math.Pow(Math.Sin(y["y"]), 2)),
            OnLevels(1, 1) with
            {
                Statistics = [Statistic.SobolIndices(0.01)],
            }
        );
        double variance = (49.0 / 8) + (Math.Pow(Math.PI, 4) / 50) + (Math.Pow(Math.PI, 8) / 1800) + 0.5;
        double together = 0.08 * Math.Pow(Math.PI, 8) / 225 / variance;
        var pairs = result.Fit.PairIndices();

        Assert.That(pairs[0].Name, Is.EqualTo("pair x and z"));
        Assert.That(pairs.Select(pair => pair.Value), Is.EqualTo(new[] { together, 0, 0 }).Within(1e-3));
    }

    [Test]
    public async Task FieldIsPredictedInItsOutputSpace()
    {
        var solver = new FunctionSolver<(double Smooth, double Rough)>(
            (level, y, _) => (y["z"] * (1 + Math.Pow(0.25, level)), Math.Sin(1e4 * y["a"])),
            levels: 2
        );
        var options = OnLevels(2, 0.2) with { RunDirectory = Scratch.Path };
        await Mlmc.EstimateAsync(Inputs(), solver, new SumAndDifference(), options);
        var predicted = Mlmc.Open(Scratch.Path).Fit.Predict(new(("z", 1), ("a", 0.5)));

        // The two values have opposite noise, which cancels in their sum and doubles in their difference.
        Assert.That(predicted.Values[0], Is.EqualTo(2.5).Within(2 * predicted.Errors[0] + 1e-9));
        Assert.That(predicted.Errors[0], Is.LessThan(0.5));
        Assert.That(predicted.Errors[1], Is.InRange(Math.Sqrt(2) * 0.8, Math.Sqrt(2) * 1.5));
        Assert.That(() => predicted.Value, Throws.InvalidOperationException);
    }

    [Test]
    public async Task BadInputIsRefusedByName()
    {
        var inputs = new RandomInputs { { "a", new ContinuousUniform(0, 1) }, { "k", new DiscreteUniform(1, 3) } };
        var fit = (await Mlmc.EstimateAsync(inputs, (_, y) => y["a"] * y["k"], OnLevels(1, 0.1))).Fit;
        void Refuses(InputSample input, string words) =>
            Assert.That(() => fit.Predict(input), Throws.ArgumentException.With.Message.Contains(words));

        Assert.That(fit.Predict(new(("k", 3), ("a", 1))).Value, Is.EqualTo(3).Within(1e-6));
        Assert.That(fit.Predict(new(("k", 1), ("a", 0))).Value, Is.EqualTo(0).Within(1e-6));
        Refuses(default, "'a'");
        Refuses(new(("a", 0.5)), "'k'");
        Refuses(new(("a", 0.5), ("k", 1), ("b", 1)), "'b'");
        Refuses(new(("a", double.NaN), ("k", 1)), "finite");
        Refuses(new(("a", 1.01), ("k", 1)), "'a' does not reach the value 1.01");
        Refuses(new(("a", 0.5), ("k", 1.5)), "'k'");
        Assert.That(() => fit.PairIndices("lift"), Throws.TypeOf<KeyNotFoundException>());
    }

    [Test]
    public async Task ConstantIsPredictedAndHasNoPairs()
    {
        await Problems.EstimateAsync((_, _) => 3, OnLevels(1, 0.1) with { RunDirectory = Scratch.Path });
        var fit = Mlmc.Open(Scratch.Path).Fit;

        Assert.That(fit.Predict(new(("a", 0.1), ("z", 2))).Value, Is.EqualTo(3).Within(1e-12));
        Assert.That(fit.PairIndices(), Is.Empty);
    }

    [Test]
    public async Task PlainSamplingHasNoFit() =>
        Assert.That((await Mlmc.EstimateAsync(Problems.Elliptic, Problems.Options(1))).Fit, Is.Null);

    private static async Task AssertErrorAsync(string name, int seeds)
    {
        var (inputs, model, options) = Cases[name];
        var runs = await Trials.RunAsync(seeds, async seed =>
        {
            var result = await Mlmc.EstimateAsync(inputs, model, options with { Seed = seed });
            var all = inputs
                .Draws(300)
                .Select(y => (Exact: model(result.Fit.Level, y), Predicted: result.Fit.Predict(y)))
                .Select(one => (Miss: Math.Abs(one.Predicted.Value - one.Exact), one.Predicted.Error))
                .ToArray();
            return (
                Covered: all.Average(one => one.Miss <= 2 * one.Error ? 1.0 : 0),
                Error: all.Rms(one => one.Error) / Math.Sqrt(result.Variance)
            );
        });
        TestContext.Out.WriteLine(
            $"{name}: {runs.Average(run => run.Covered):P1} within two errors, "
                + $"at worst {runs.Min(run => run.Covered):P0}"
        );

        Assert.That(runs.Average(run => run.Covered), Is.AtLeast(0.9));
        Assert.That(runs.Average(run => run.Error), Is.LessThan(0.1));
    }

    private sealed record Case(RandomInputs Inputs, Func<int, InputSample, double> Model, MlmcOptions Options);

    private sealed class SumAndDifference : IQuantityOfInterest<(double Smooth, double Rough)>
    {
        public string Name => "pair";

        public QuantitySpace GetSpace(int level) => QuantitySpace.Vector(2);

        public void Evaluate(int level, (double Smooth, double Rough) solution, Span<double> values) =>
            (values[0], values[1]) = (solution.Smooth + solution.Rough, solution.Smooth - solution.Rough);

        public void ToOutput(int level, ReadOnlySpan<double> values, Span<double> output) =>
            (output[0], output[1]) = (values[0] + values[1], values[0] - values[1]);
    }
}
