namespace HpMlmc.Galerkin.Tests;

public class BoundaryTests
{
    [Test]
    public void CouetteFlowConvergesToItsClosedForm([Values] bool adiabatic)
    {
        // With constant viscosity the velocity is linear, and friction heats the gas to a parabola.
        var gas = new Gas { Viscosity = 0.2, GasConstant = 2 };
        double heating = gas.PrandtlNumber * 0.4 / (2 * 1.4 * gas.GasConstant);
        double Temperature(Point point) =>
            adiabatic
                ? 0.6 + heating * (1 - point.X2 * point.X2)
                : 0.5 + 0.1 * point.X2 + heating * point.X2 * (1 - point.X2);
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = _ => gas.StateOf(1, 0, 0, 1),
            Boundaries =
            {
                ["bottom"] = adiabatic ? BoundaryCondition.AdiabaticWall() : BoundaryCondition.IsothermalWall(0.5),
                ["top"] = BoundaryCondition.IsothermalWall(0.6, _ => (1, 0)),
            },
        };
        FlowSolution Solve(int rows) =>
            Flows.Solve(
                Mesh.Block(GridLines.Uniform(0, 2, 1), GridLines.Uniform(0, 1, rows), "left", "right", "bottom", "top")
                    .WithPeriodic("left", "right"),
                3,
                problem,
                50
            );
        (double Velocity, double Temperature) Errors(FlowSolution solution) =>
            (
                solution.L2Error(state => state.Velocity1, point => point.X2),
                solution.L2Error(gas.Temperature, Temperature)
            );

        var solution = Solve(4);
        var (coarse, fine) = (Errors(Solve(2)), Errors(solution));
        TestContext.Out.WriteLine($"errors {coarse} then {fine}");
        Assert.That(Math.Max(fine.Velocity, fine.Temperature), Is.LessThan(1e-5));
        Assert.That(
            Math.Min(coarse.Velocity / fine.Velocity, coarse.Temperature / fine.Temperature),
            Is.GreaterThan(10)
        );
        Assert.That(solution.ForceOn("bottom").X1, Is.EqualTo(2 * gas.Viscosity).Within(1e-5));
        Assert.That(solution.ForceOn("top").X2, Is.EqualTo(2 * gas.Pressure(solution.At(new(1, 0.5)))).Within(1e-4));
    }

    // Ghia, Ghia and Shin (1982) give −0.211 at Re = 100.
    [TestCase(4, 4, true)]
    [TestCase(8, 5, false, Explicit = true, Category = "Slow")]
    public void LidDrivenCavity(int cells, int degree, bool fastest)
    {
        var gas = new Gas { Viscosity = 0.01 };
        double pressure = 100 / gas.HeatCapacityRatio;
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = _ => gas.StateOf(1, 0, 0, pressure),
            Boundaries =
            {
                ["wall"] = BoundaryCondition.IsothermalWall(pressure),
                ["lid"] = BoundaryCondition.IsothermalWall(pressure, _ => (1, 0)),
            },
        };
        var lines = GridLines
            .Geometric(0, 0.5, cells, 0.25 / cells)
            .Then(GridLines.Geometric(1, 0.5, cells, 0.25 / cells));
        var mesh = Mesh.Block(lines, lines, "wall", "wall", "wall", "lid");
        var solution = Solver(mesh, degree, fastest).Solve(problem, new() { EndTime = 15 });
        double least = Enumerable.Range(0, 201).Min(i => solution.At(new(0.5, i / 200.0)).Velocity1);
        TestContext.Out.WriteLine($"least v1 {least:F4}");
        Assert.That(least, Is.EqualTo(-0.211).Within(3).Percent);
    }

    [TestCase(2, 70, 8, true)]
    [TestCase(4, 150, 3, false, Explicit = true, Category = "Slow")]
    public void CylinderShedsAtItsStrouhalNumber(int degree, double endTime, double percent, bool fastest)
    {
        var gas = new Gas { Viscosity = 1.0 / 200 };
        var stream = gas.StateOf(1, 1, 0, 25 / gas.HeatCapacityRatio);
        var problem = new FlowProblem
        {
            Gas = gas,

            // A lopsided start sets off the shedding early.
            InitialState = point =>
                gas.StateOf(
                    1,
                    1,
                    0.5 * Math.Exp(-Math.Pow(point.X1 - 1.5, 2) - point.X2 * point.X2),
                    gas.Pressure(stream)
                ),
            Boundaries =
            {
                ["cylinder"] = BoundaryCondition.AdiabaticWall(),
                ["far field"] = BoundaryCondition.Dirichlet(_ => stream),
            },
        };
        double[] times = [.. Enumerable.Range(0, 1000).Select(i => endTime * (0.5 + i / 2000.0))];
        var forces = Solver(MeshProbe.Read("cylinder"), degree, fastest)
            .Solve(problem, new() { EndTime = endTime, SampleTimes = times })
            .ForceSeries("cylinder");
        double[] rises =
        [
            .. times
                .Index()
                .Skip(1)
                .Where(t => forces[t.Index - 1].X2 < 0 && forces[t.Index].X2 >= 0)
                .Select(t => t.Item),
        ];
        var (strouhal, drag) = ((rises.Length - 1) / (rises[^1] - rises[0]), 2 * forces.Average(force => force.X1));
        TestContext.Out.WriteLine($"St {strouhal:F4}, mean drag coefficient {drag:F3}");
        Assert.That(strouhal, Is.EqualTo(0.196).Within(percent).Percent);
    }

    [Test]
    public void SlipWallActsAsAMirror()
    {
        var gas = new Gas();
        var problem = new FlowProblem
        {
            InitialState = point =>
                gas.StateOf(1, 0.3, 0, 1 + 0.01 * Math.Cos(Math.PI * point.X1) * Math.Cos(Math.PI * point.X2)),
        };
        var half = Mesh.Block(GridLines.Uniform(-1, 1, 8), GridLines.Uniform(0, 1, 4), "left", "right", "wall", "wall")
            .WithPeriodic("left", "right");
        var walled = Flows.Solve(half, 5, problem with { Boundaries = Flows.All(half, BoundaryCondition.SlipWall) }, 1);
        var whole = Flows.Solve(Mesh.PeriodicBox(new(-1, -1), new(1, 1), 8, 8), 5, problem, 1);
        Assert.That(Flows.Size(walled.At(new(0.3, 0.1)) - whole.At(new(0.3, 0.1))), Is.LessThan(1e-9));
    }

    [Test]
    public void CustomConditionSeesThePointAndTheInnerState()
    {
        var gas = new Gas();
        var mesh = Mesh.Block(GridLines.Uniform(0, 1, 3), GridLines.Uniform(0, 1, 3), "all").Transform(Flows.Bend, 3);
        var problem = new FlowProblem { InitialState = point => gas.StateOf(1, 0, 0, 1 + 0.1 * point.X1) };
        var mirror = BoundaryCondition.Custom(point =>
        {
            double push = 2 * (point.Inner.Momentum1 * point.Normal.X1 + point.Inner.Momentum2 * point.Normal.X2);
            return point.Inner - push * new State(0, point.Normal.X1, point.Normal.X2, 0);
        });
        FlowSolution Solve(BoundaryCondition condition, double time) =>
            Flows.Solve(mesh, 4, problem with { Boundaries = Flows.All(mesh, condition) }, time);
        Assert.That(
            Flows.Total(Solve(mirror, 0.5)).Density,
            Is.EqualTo(Flows.Total(Solve(mirror, 0)).Density).Within(1e-13)
        );
        Assert.That(Flows.Distance(Solve(mirror, 0.5), Solve(BoundaryCondition.SlipWall, 0.5)), Is.LessThan(1e-4));
    }

    [Test]
    public void OutflowImposesItsPressureOnlyWhereItIsSubsonic([Values(0.5, 3)] double speed)
    {
        var gas = new Gas();
        var inflow = gas.StateOf(1, speed, 0, 1);
        var problem = new FlowProblem
        {
            InitialState = _ => inflow,
            Boundaries =
            {
                ["in"] = BoundaryCondition.Dirichlet(_ => inflow),
                ["out"] = BoundaryCondition.PressureOutflow(1.02),
                ["side"] = BoundaryCondition.SlipWall,
            },
        };
        var solution = Flows.Solve(
            Mesh.Block(GridLines.Uniform(0, 1, 8), GridLines.Uniform(0, 1, 1), "in", "out", "side", "side"),
            2,
            problem,
            30
        );
        Assert.That(gas.Pressure(solution.At(new(0.5, 0.5))), Is.EqualTo(speed < 1 ? 1.02 : 1).Within(1e-6));
    }

    private static FlowSolver Solver(Mesh mesh, int degree, bool fastest) =>
        new(
            fastest
                ? new(mesh, degree) { Precision = FlowPrecision.Single, Scheme = RungeKuttaScheme.LongStep }
                : new Discretization(mesh, degree)
        );
}
