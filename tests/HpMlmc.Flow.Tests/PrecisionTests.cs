using HpMlmc.Galerkin;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;
using SmoothBenchmark;

namespace HpMlmc.Flow.Tests;

public class PrecisionTests
{
    private static readonly RandomInputs Inputs = new() { { "a", new ContinuousUniform(0.1, 0.3) } };
    private static readonly FlowHierarchy Plain = FlowHierarchy.P(ManufacturedFlow.Square(8), 3, 3);

    // Stored runs hold this text, so it must never change.
    [Test]
    public void LevelInDoublePrecisionKeepsItsIdentity()
    {
        var info = Solver(Plain.WithScheme(RungeKuttaScheme.FourthOrder).WithPrecision(FlowPrecision.Double))
            .Describe(0);
        Assert.That(info.Description, Is.EqualTo("64 elements, degree 3"));
        Assert.That(info.Fingerprint, Is.EqualTo("mesh 9dfc8f3c15ea82c2, times and probes 4c4586eaa558f841"));
        Assert.That(info.Rounding, Is.Null);
    }

    [Test]
    public void EachSchemeAndPrecisionHasItsOwnFingerprint()
    {
        var fingerprints =
            from scheme in typeof(RungeKuttaScheme).GetProperties().Where(named => named.GetMethod.IsStatic)
            from precision in Enum.GetValues<FlowPrecision>()
            select Solver(Plain.WithScheme((RungeKuttaScheme)scheme.GetValue(null)).WithPrecision(precision))
                .Describe(0)
                .Fingerprint;
        Assert.That(fingerprints.ToList(), Is.Unique.And.Count.EqualTo(18));
    }

    [Test]
    public void WithKeepsWhatItIsNotGiven()
    {
        var own = new FlowHierarchy(1, _ => new(Plain[0].Mesh, 2) { CourantNumber = 0.4 });
        var level = own.WithScheme(RungeKuttaScheme.LongStep)
            .WithPrecision(FlowPrecision.Single)
            .WithShockCapturing(null)[0];
        Assert.That(
            (level.Degree, level.CourantNumber, level.Scheme, level.Precision),
            Is.EqualTo((2, 0.4, RungeKuttaScheme.LongStep, FlowPrecision.Single))
        );
    }

    [Test]
    public void StatedRoundingCoversTheDistanceToDoublePrecision()
    {
        FlowLevelSolver exact = Solver(Plain),
            rounded = Solver(Plain.WithPrecision(FlowPrecision.Single));
        double Momentum(FlowLevelSolver solver) =>
            solver.Solve(2, Inputs.Draw(0, 0, 0), new()).At(new(0.1, 0.2)).Momentum1;

        double distance = Math.Abs(Momentum(rounded) / Momentum(exact) - 1);
        Assert.That(distance, Is.GreaterThan(0).And.LessThan(rounded.Describe(2).Rounding));
    }

    // The corrections telescope only if a level gives the same, whatever its solver did before.
    [Test]
    public void LevelIsTheSameFunctionOfItsInputInAnyContext()
    {
        var (solver, used) = (
            Solver(Plain.WithScheme(RungeKuttaScheme.LongStep).WithPrecision(FlowPrecision.Single)),
            new SolveContext()
        );
        solver.Solve(1, Inputs.Draw(0, 0, 1), used);
        Assert.That(
            solver.Solve(1, Inputs.Draw(0, 0, 0), used).NodalStates,
            Is.EqualTo(solver.Solve(1, Inputs.Draw(0, 0, 0), new()).NodalStates)
        );
    }

    [Test]
    public void BadRoundingIsRefused([Values(0, -1e-6, double.NaN)] double rounding) =>
        Assert.That(
            () => new FlowLevelSolver(Plain, _ => null, new() { EndTime = 1 }) { SinglePrecisionRounding = rounding },
            Throws.InstanceOf<ArgumentException>().With.Message.Contains("SinglePrecisionRounding")
        );

    private static FlowLevelSolver Solver(FlowHierarchy hierarchy) =>
        new(hierarchy, y => new ManufacturedFlow(y["a"], 1).Problem, new() { EndTime = 0.1 });
}
