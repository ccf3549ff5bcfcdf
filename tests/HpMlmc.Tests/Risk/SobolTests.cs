using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests.Risk;

public class SobolTests
{
    private static MlmcOptions Asking(Statistic statistic) =>
        new() { Statistics = [statistic], WorkPerLevel = EllipticProblem.Work };

    [Test]
    public async Task InputWithNoEffectHasZeroInItsInterval()
    {
        var indices = (
            await Mlmc.EstimateAsync(RiskCase.Ishigami.Model, Asking(Statistic.SobolIndices(0.05)))
        ).Quantities[0];
        Assert.That(new[] { "first idle", "total idle", "first x3" }.All(name => indices[name].Interval.Contains(0)));
        Assert.That(indices["total x3"].Interval.Lower, Is.GreaterThan(0.1));
    }

    [Test]
    public async Task GroupHasTheIndicesOfItsInputsTogether()
    {
        // x1 and x3 interact only with each other.
        var result = await Mlmc.EstimateAsync(
            RiskCase.Ishigami.Model,
            Asking(Statistic.SobolIndices(0.03).Grouping("pair", "x3", "x1"))
        );
        Assert.That(
            result.Statistics.Select(index => index.Name),
            Is.EqualTo(new[] { "first pair", "first x2", "first idle", "total pair", "total x2", "total idle" })
        );
        Assert.That(
            result.Statistics.Select(index => index.Value),
            Is.EqualTo(new[] { 0.5576, 0.4424, 0, 0.5576, 0.4424, 0 }).Within(0.06)
        );
    }

    [Test]
    public async Task DependentValuesCountAsOneInput([Values] SamplingMethod sampling)
    {
        // The sum of the pair has the variance 3.
        var inputs = new RandomInputs
        {
            {
                "pair",
                new CorrelatedNormals(
                    [0, 0],
                    new[,]
                    {
                        { 1, 0.5 },
                        { 0.5, 1 },
                    }
                )
            },
            { "z", new Normal(0, 1) },
        };
        var result = await Mlmc.EstimateAsync(
            inputs,
            (level, y) => 1e6 + y.Vector("pair")[0] + y.Vector("pair")[1] + (1 + Math.Pow(0.25, level)) * y["z"],
            Asking(Statistic.SobolIndices(0.02)) with
            {
                Sampling = sampling,
            }
        );
        Assert.That(
            result.Statistics.Select(index => index.Value),
            Is.EqualTo(new[] { 0.75, 0.25, 0.75, 0.25 }).Within(0.04)
        );
    }

    [Test]
    public async Task VectorHasItsIndicesInItsNorm()
    {
        // The weighted variances are 12·(1/12) from a and 3·1 from z.
        var solver = new FunctionSolver<double[]>((level, y, _) => [y["a"] * (1 + Math.Pow(0.25, level)), y["z"]]);
        var model = MlmcModel.Create(
            Problems.Inputs,
            solver,
            Quantity.Vector<double[]>("v", QuantitySpace.Vector([12, 3]), values => values)
        );
        var result = await Mlmc.EstimateAsync(model, new() { Statistics = [Statistic.SobolIndices(0.02)] });
        Assert.That(
            result.Statistics.Select(index => index.Value),
            Is.EqualTo(new[] { 0.25, 0.75, 0.25, 0.75 }).Within(0.04)
        );
        Assert.That(result.Levels[0].WorkPerSample, Is.EqualTo(4 * EllipticProblem.Work(0)));
    }

    [Test]
    public async Task OnlyInputCausesAllTheVarianceAndNothingWarnsOfIt()
    {
        // The indices are exact at once, so the run ends before its variance is resolved.
        var results = await Trials.RunAsync(10, seed =>
            Mlmc.EstimateAsync(
                new RandomInputs { { "x", new Normal(0, 1) } },
                (level, y) => y["x"] * (1 + Math.Pow(0.25, level)),
                Asking(Statistic.SobolIndices(0.02)) with
                {
                    Seed = seed,
                    WorkPerLevel = level => Math.Pow(4, level),
                }
            )
        );
        Assert.That(results.Any(result => result.Quantities[0].VarianceIsUnresolved));
        Assert.That(
            results.SelectMany(result => result.Statistics).Select(index => index.Value),
            Has.All.EqualTo(1).Within(1e-12)
        );
        Assert.That(results.SelectMany(result => result.Kinds()), Has.None.EqualTo(WarningKind.UnresolvedVariance));
    }

    [Test]
    public async Task ConstantHasNoIndices()
    {
        var result = await Problems.EstimateAsync((_, _) => 1, Asking(Statistic.SobolIndices(0.1)));
        Assert.That(result.StopReason, Is.EqualTo(StopReason.NoVariation));
        Assert.That(result.Statistics.Select(index => index.Value), Has.All.NaN);
    }

    [Test]
    public Task FailureOfAMixedInputNamesThatInput()
    {
        double own = Problems.Inputs.Draw(0, 0, 0)["a"];
        return Assert.ThatAsync(
            () =>
                Problems.EstimateAsync(
                    (_, y) => y["a"] == own ? 1 : double.NaN,
                    Asking(Statistic.SobolIndices(0.1)) with
                    {
                        PilotSamples = [2],
                        Threads = 1,
                    }
                ),
            Throws
                .TypeOf<SampleFailedException>()
                .With.Message.Contains("Sobol′ indices at a = ")
                .And.Message.Contains("is NaN")
        );
    }

    [TestCase("g", "a,b", "no input 'b'")]
    [TestCase("g", "a,a", "listed twice")]
    [TestCase("z", "a", "taken twice")]
    public Task BadGroupsAreRefused(string name, string inputs, string cause) =>
        Assert.ThatAsync(
            () =>
                Mlmc.EstimateAsync(
                    Problems.Elliptic,
                    Asking(Statistic.SobolIndices(0.1).Grouping(name, inputs.Split(',')))
                ),
            Throws.ArgumentException.With.Message.Contains(cause)
        );

    [Test]
    public Task CoupledModelIsRefused() =>
        Assert.ThatAsync(
            () => Mlmc.EstimateAsync(Problems.European, Asking(Statistic.SobolIndices(0.1))),
            Throws.ArgumentException.With.Message.Contains("named inputs")
        );
}
