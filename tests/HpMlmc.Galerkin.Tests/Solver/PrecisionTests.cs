using OpenCavity;
using SmoothBenchmark;

namespace HpMlmc.Galerkin.Tests;

/// <summary>Single precision against double, which the other tests hold against closed forms and FLEXI.</summary>
public class PrecisionTests
{
    private static readonly Mesh Box = Mesh.Block(
        GridLines.Uniform(0, 1, 4),
        GridLines.Uniform(0, 1, 4),
        "left",
        "right",
        "floor",
        "lid"
    );

    [Test]
    public void SmoothFlowKeepsSixDigits([Values(512, 256, 128)] int bits, [Values] bool curved)
    {
        var mesh = curved ? ManufacturedFlow.Square(7).Transform(Flows.Bend, 3) : ManufacturedFlow.Square(8);
        double rounding = Rounding(mesh, 4, new ManufacturedFlow(0.5, 1).Problem, 1, bits).Momentum;
        Assert.That(rounding, Is.InRange(1e-8, 2e-6));
    }

    [Test]
    public void CavityKeepsItsFlowAndItsDrag()
    {
        var (momentum, drag) = Rounding(CavityMesh.Create(279), 4, CavityFlow.Problem(0.38, 1.8), 3);
        Assert.That(momentum, Is.LessThan(2e-6));
        Assert.That(drag, Is.LessThan(2e-5));
    }

    // Without Kahan's sum the error grows with the steps, and here passes 1e-5.
    [Test]
    public void RoundingDoesNotAddUpInASteadyFlow()
    {
        var (momentum, drag) = Rounding(Box.WithPeriodic("left", "right"), 3, Driven(0.5, 0.1, "floor"), 20);
        Assert.That(Math.Max(momentum, drag), Is.LessThan(1e-6));
    }

    // A gas at rest with a slow sponge, whose density ρ and target σ obey ρ' = σ − ρ and σ' = (ρ − σ)/Δ. They meet at
    // (ρ₀ + Δ·σ₀)/(1 + Δ). Each step moves the target by less than a float's last bit.
    [Test]
    public void RunningMeanMovesByLessThanALastBit()
    {
        const double averagingTime = 5000;
        var problem = new FlowProblem
        {
            InitialState = _ => new(1.1, 0, 0, 3),
            Sponges = [Sponge.RunningMean(_ => 1, damping: 1, averagingTime, _ => new(1, 0, 0, 3))],
        };
        var solver = new FlowSolver(
            new(ManufacturedFlow.Square(1), 1) { Precision = FlowPrecision.Single, CourantNumber = 0.005 }
        );
        double density = solver.Solve(problem, new() { EndTime = 20 }).NodalStates[0].Density;
        Assert.That(density, Is.EqualTo((1.1 + averagingTime) / (1 + averagingTime)).Within(3e-7));
    }

    // The default of FlowLevelSolver.SinglePrecisionRounding rests on the second case.
    [TestCase(0.1, 1e-5)]
    [TestCase(0.01, 1e-4)]
    public void SlowFlowLosesFewDigits(double speed, double most)
    {
        var (momentum, drag) = Rounding(Box, 3, Driven(speed, speed / 100, "left", "right", "floor"), 3 / speed);
        Assert.That(Math.Max(momentum, drag), Is.LessThan(most));
    }

    [TestCase(1.2, 290, 0.01, TestName = "AirInSIUnits")]
    [TestCase(1e-24, 1e6, 3e18, TestName = "InterstellarGasInCgsUnits")]
    [TestCase(1e45, 1e-20, 1e-25, TestName = "UnitsBeyondTheRangeOfAFloat")]
    public void UnitsDoNotMatter(double density, double speed, double length)
    {
        var (plain, force) = SolveIn(1, 1, 1, FlowPrecision.Double);
        var (scaled, scaledForce) = SolveIn(density, speed, length, FlowPrecision.Single);
        Assert.That(scaled.Zip(plain, (a, b) => Flows.Size(a - b)).Max(), Is.LessThan(2e-5));
        Assert.That(scaledForce, Is.EqualTo(force).Within(1e-6));
    }

    // A uniform source of mass raises the density by its rate times the time, however that rate is split.
    [Test]
    public void SourceMaySplitItsSizeBeyondTheRangeOfAFloat([Values(1e-60, 1e-18, 1, -1e60)] double size)
    {
        var problem = new FlowProblem
        {
            InitialState = _ => new(1, 0, 0, 3),
            Sources = [Source.Separable(_ => size, _ => new(0.5 / size, 0, 0, 0))],
        };
        var solution = Solve(ManufacturedFlow.Square(2), 3, problem, 0.1, FlowPrecision.Single);
        Assert.That(solution.NodalStates.Select(state => state.Density), Is.All.EqualTo(1.05).Within(1e-6));
    }

    // Roe's flux divides by the speed of a wave, which is exactly zero here.
    [Test]
    public void GasAtRestStaysAtRestAndPressesWithAllItsDigits()
    {
        var air = new Gas { GasConstant = 287.058 };
        var problem = new FlowProblem
        {
            Gas = air,
            InitialState = _ => air.StateOf(1.2, 0, 0, 101325),
            Boundaries = Flows.All(Box, BoundaryCondition.SlipWall),
        };
        var solution = Solve(Box, 4, problem, 0.01, FlowPrecision.Single);
        Assert.That(solution.NodalStates.Max(state => Math.Abs(state.Velocity1)), Is.LessThan(1e-3));
        Assert.That(solution.ForceOn("lid").X2, Is.EqualTo(101325).Within(0.05));
    }

    [Test]
    public void LimiterCarriesABlastAndConserves()
    {
        var gas = new Gas();
        var problem = new FlowProblem
        {
            InitialState = x =>
                double.Hypot(x.X1, x.X2) < 0.4 ? gas.StateOf(1, 0.3, 0, 10) : gas.StateOf(0.05, 0, 0.2, 0.01),
        };
        State Total(double time) =>
            Flows.Total(Solve(ManufacturedFlow.Square(7), 4, problem, time, FlowPrecision.Single));
        Assert.That(Flows.Size(Total(0.3) - Total(0)) / Flows.Size(Total(0)), Is.LessThan(1e-5));
    }

    [Test]
    public void UnknownPrecisionIsRefused() =>
        Assert.That(
            () => new Discretization(Box, 1) { Precision = (FlowPrecision)7 },
            Throws.InstanceOf<ArgumentException>().With.Message.Contains("Double or Single")
        );

    private static FlowSolution Solve(
        Mesh mesh,
        int degree,
        FlowProblem problem,
        double endTime,
        FlowPrecision precision,
        int? bits = null
    ) =>
        new FlowSolver(new(mesh, degree) { Precision = precision }, bits ?? FlowSolver.VectorBits).Solve(
            problem,
            new() { EndTime = endTime }
        );

    /// <summary>The relative errors of ρv₁ in L2, and of the force along the lid or the wall.</summary>
    private static (double Momentum, double Drag) Rounding(
        Mesh mesh,
        int degree,
        FlowProblem problem,
        double endTime,
        int? bits = null
    )
    {
        var exact = Solve(mesh, degree, problem, endTime, FlowPrecision.Double);
        var rounded = Solve(mesh, degree, problem, endTime, FlowPrecision.Single, bits);
        double Norm(IEnumerable<State> states) =>
            Math.Sqrt(
                states.Zip(exact.Discretization.Weights, (s, weight) => weight * s.Momentum1 * s.Momentum1).Sum()
            );

        double momentum = Norm(rounded.NodalStates.Zip(exact.NodalStates, (a, b) => a - b)) / Norm(exact.NodalStates);
        double drag = mesh.BoundaryNames.FirstOrDefault(name => name is "lid" or "wall") is { } wall
            ? Math.Abs(rounded.ForceOn(wall).X1 / exact.ForceOn(wall).X1 - 1)
            : 0;
        TestContext.Out.WriteLine($"momentum {momentum:0.0e0} and drag {drag:0.0e0} after {exact.Steps} steps");
        return (momentum, drag);
    }

    private static FlowProblem Driven(double speed, double viscosity, params string[] walls)
    {
        var gas = new Gas { Viscosity = viscosity };
        var boundaries = walls.ToDictionary(name => name, _ => BoundaryCondition.IsothermalWall(1));
        boundaries["lid"] = BoundaryCondition.IsothermalWall(1, _ => (speed, 0));
        return new()
        {
            Gas = gas,
            InitialState = _ => gas.StateOf(1, 0, 0, 1),
            Boundaries = boundaries,
        };
    }

    /// <summary>
    /// A flow with every kind of input that has a unit. The states and the lid's force come back without.
    /// </summary>
    private static (State[] States, double Force) SolveIn(
        double density,
        double speed,
        double length,
        FlowPrecision precision
    )
    {
        double time = length / speed,
            pressure = density * speed * speed,
            temperature = speed * speed / 287;
        var gas = new Gas { GasConstant = 287, Viscosity = 0.01 * pressure * time };
        var stream = gas.StateOf(density, 0.3 * speed, 0, pressure);
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = _ => stream,
            Boundaries =
            {
                ["left"] = BoundaryCondition.Custom(point => 0.5 * (point.Inner + (1 + point.Time / time) * stream)),
                ["right"] = BoundaryCondition.PressureOutflow(0.95 * pressure),
                ["floor"] = BoundaryCondition.AdiabaticWall(_ => (0.1 * speed, 0)),
                ["lid"] = BoundaryCondition.IsothermalWall(1.1 * temperature, _ => (0.2 * speed, 0)),
            },
            Sources =
            [
                Source.Separable(point => point.X1 / length, t => t / time / time * stream),
                Source.Pointwise((_, _, state) => -0.2 / time * state),
            ],
            Sponges = [Sponge.RunningMean(point => point.X2 / length, 2 / time, 0.5 * time, _ => 1.1 * stream)],
        };
        var mesh = Box.Transform(point => new(length * (point.X1 + 0.1 * point.X1 * point.X2), length * point.X2), 1);
        var solution = Solve(mesh, 3, problem, 0.3 * time, precision);
        State Plain(State s) =>
            new(s.Density / density, s.Momentum1 / density / speed, s.Momentum2 / density / speed, s.Energy / pressure);

        return ([.. solution.NodalStates.Select(Plain)], solution.ForceOn("lid").X2 / pressure / length);
    }
}
