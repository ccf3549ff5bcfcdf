namespace HpMlmc.Tests;

/// <summary>Samples that speak against what a model says or should do.</summary>
public class EvidenceTests
{
    private static readonly IQuantityOfInterest<double> Value = Quantity.Scalar<double>("Q", value => value);

    [Test]
    public async Task TwoSamplesALevelRaiseNoAlarm()
    {
        var results = await Trials.RunAsync(100, seed =>
            Problems.EstimateAsync(
                (level, y) => y["a"] + Math.Pow(0.25, level),
                new() { PilotSamples = [2, 2, 2], Seed = seed }
            )
        );
        Assert.That(results.SelectMany(result => result.Kinds()), Has.None.EqualTo(WarningKind.InconsistentLevels));
    }

    // From level 2 on, each level adds 0.07 and much scatter. The coarse ones agree to six digits and never vary.
    [Test]
    public async Task BlindCoarseLevelsDoNotVouchForTheBias()
    {
        static double Solve(int level, double a) =>
            level < 2 ? 1 + (1e-6 * level) : 1 + (0.07 * (level - 1)) + (0.35 * double.SinPi(2 * level * a));
        var inputs = new Statistics.RandomInputs
        {
            { "a", new MathNet.Numerics.Distributions.ContinuousUniform(0, 1) },
        };
        var results = await Trials.RunAsync(20, seed => Mlmc.EstimateAsync(
                inputs,
                (level, y) => Solve(level, y["a"]),
                new()
                {
                    Tolerance = 0.05,
                    MaxLevels = 5,
                    WorkPerLevel = level => Math.Pow(8, level),
                    Seed = seed,
                }
            ));
        Assert.That(results.Count(result => result.Converged && result.Levels.Count < 4), Is.Zero);
    }

    [Test]
    public async Task ClampedLevelIsNamed([Values(0, 1, 3)] int last, [Values] SamplingMethod sampling)
    {
        var result = await Problems.EstimateAsync(
            (level, y) => Problems.Solve(Math.Min(level, last), y),
            Problems.Options(0.03) with
            {
                Sampling = sampling,
            }
        );
        Assert.That(
            result.Warnings.Single(warning => warning.Kind == WarningKind.IdenticalLevels).Level,
            Is.EqualTo(last + 1)
        );
    }

    [Test]
    public async Task OneArrayForFineAndCoarseIsNamed()
    {
        var model = MlmcModel.Coupled(
            (level, random) => new[] { random.NextNormal() } is var shared ? (shared, shared) : default,
            new Quantities<double[]> { { "Q", values => values[0] } }
        );
        var result = await Mlmc.EstimateAsync(model, Problems.Options(0.1));
        Assert.That(
            result.Warnings.Single(warning => warning.Kind == WarningKind.IdenticalLevels).Message,
            Does.Contain("one array")
        );
    }

    [TestCase(0.25, false)]
    [TestCase(0.05, true)]
    [TestCase(0.7, true)]
    public async Task StatedDecayIsTested(double stated, bool isContradicted)
    {
        var solver = new FunctionSolver<double>((level, y, _) => Problems.Solve(level, y)) { BiasDecay = stated };
        var results = await Trials.RunAsync(10, seed =>
            Mlmc.EstimateAsync(Problems.Inputs, solver, Value, new() { Tolerance = 0.05, Seed = seed })
        );
        Assert.That(
            results.Select(result => result.Kinds().Contains(WarningKind.StatedDecayContradicted)),
            Has.All.EqualTo(isContradicted)
        );
        Assert.That(results.Select(result => result.Quantities[0].BiasDecay), Has.All.EqualTo(0.25).Within(0.06));
        Assert.That(results.Rms(result => result.Mean - EllipticProblem.Mean), Is.AtMost(0.05));
    }

    [Test]
    public async Task ConstantBesideAnotherQuantityCostsNothing(
        [Values(0, 7)] double constant,
        [Values] bool isRelative,
        [Values] SamplingMethod sampling
    )
    {
        var solver = Problems.Solver;

        // A zero may be an event that has not happened yet, so level 0 must come to a thousand samples anyway.
        double relative = sampling == SamplingMethod.Auto ? 0.005 : 0.03;
        var tolerance = isRelative ? Tolerance.Relative(relative) : relative * EllipticProblem.Mean;
        var options = new MlmcOptions { Tolerance = tolerance, Sampling = sampling };
        var alone = await Mlmc.EstimateAsync(Problems.Inputs, solver, Value, options);
        var beside = await Mlmc.EstimateAsync(
            MlmcModel.Create(Problems.Inputs, solver, new Quantities<double> { Value, { "mass", _ => constant } }),
            options
        );
        Assert.That((beside.StopReason, beside.TotalWork), Is.EqualTo((StopReason.Converged, alone.TotalWork)));
        Assert.That((beside["mass"].Mean, beside["mass"].Error), Is.EqualTo((constant, 0)));
        Assert.That(
            beside.Warnings.Single(warning => warning.Quantity == "mass").Kind,
            Is.EqualTo(WarningKind.ConstantQuantity)
        );
    }
}
