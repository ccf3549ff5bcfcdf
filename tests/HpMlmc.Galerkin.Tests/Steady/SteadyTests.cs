using HpMlmc.Galerkin.Steady;

namespace HpMlmc.Galerkin.Tests;

public class SteadyTests
{
    private static readonly SolveOptions Tight = SolveOptions.Until(Settling.OfResidual(1e-11));

    // Coarse, so that marching in time is quick.
    private static readonly Mesh Coarse = Cylinder.Mesh(5, 6);

    [Test]
    public void CylinderSettlesToWhatMarchingGives([Values] FlowPrecision precision, [Values] bool keepsAllRates)
    {
        var scheme = keepsAllRates ? RungeKuttaScheme.FifthOrder : RungeKuttaScheme.FourthOrder;
        var solver = new FlowSolver(new(Coarse, 1) { Precision = precision, Scheme = scheme });
        var steady = solver.Solve(Cylinder.Problem(20), SolveOptions.Until(Settling.OfForce("wall", 1e-4)));
        var marched = solver.Solve(Cylinder.Problem(20), new() { EndTime = 400 });
        TestContext.Out.WriteLine($"{steady.Steps} steps against {marched.Steps}");
        Assert.That((steady.Settled, marched.Settled), Is.EqualTo((true, false)));
        Assert.That(steady.ForceOn("wall").X1, Is.EqualTo(marched.ForceOn("wall").X1).Within(0.01).Percent);
        Assert.That(steady.Steps, Is.LessThan(marched.Steps / 5));
    }

    [Test, Explicit, Category("Slow"), NonParallelizable]
    public void CylinderSettlesInAFifthOfTheWorkOfMarching()
    {
        var solver = new FlowSolver(new(Cylinder.Mesh(14, 24), 4));

        // Neither side is charged for compiling its kernels.
        solver.Solve(Cylinder.Problem(40), SolveOptions.Until(Settling.OfForce("wall", 1e-3) with { MaxSteps = 60 }));
        solver.Solve(Cylinder.Problem(40), new() { EndTime = 0.1 });
        var before = Environment.CpuUsage.TotalTime;
        var steady = solver.Solve(Cylinder.Problem(40), SolveOptions.Until(Settling.OfForce("wall", 1e-3)));
        var between = Environment.CpuUsage.TotalTime;
        const int endTime = 120;
        double[] times = [.. Enumerable.Range(1, endTime).Select(time => (double)time)];
        var marched = solver.Solve(Cylinder.Problem(40), new() { EndTime = endTime, SampleTimes = times });
        double[] drags = [.. marched.ForceSeries("wall").Select(force => 2 * force.X1)];

        // Marching is charged only until its drag stays within 0.1%.
        double needed = (Array.FindLastIndex(drags, drag => Math.Abs(drag / drags[^1] - 1) > 1e-3) + 2.0) / endTime;
        double work = steady.NodeStages / (needed * marched.NodeStages);
        var marching = needed * (Environment.CpuUsage.TotalTime - between);
        TestContext.Out.WriteLine(
            $"drag {steady.CoefficientsOf("wall").Drag:F5} in {steady.Steps} steps and "
                + $"{(between - before).TotalSeconds:F1} s; marching {drags[^1]:F5}, by t = {needed * endTime} in "
                + $"{needed * marched.Steps:F0} steps and {marching.TotalSeconds:F1} s; "
                + $"share of the stages {work:F3}, and of the processor time {(between - before) / marching:F3}"
        );
        Assert.That(steady.CoefficientsOf("wall").Drag, Is.EqualTo(drags[^1]).Within(0.1).Percent);
        Assert.That(drags[^1], Is.EqualTo(1.536).Within(0.1).Percent);
        Assert.That(work, Is.LessThan(0.2));
    }

    [Test]
    public void ClosedDomainKeepsItsMassFromAnyStart([Values] bool fromAnother)
    {
        var solver = new FlowSolver(new(Channel, 4));
        var start = fromAnother ? solver.Solve(Couette(new() { Viscosity = 0.2 }, density: 3), Tight) : null;
        var solution = solver.Solve(Couette(new() { Viscosity = 0.2 }), Tight with { Start = start });
        Assert.That(solution.Settled);
        Assert.That(solution.Integrate((_, state) => state.Density), Is.EqualTo(2).Within(1e-7));
        Assert.That(solution.L2Error(state => state.Velocity1, point => point.X2), Is.LessThan(1e-4));
        Assert.That(solution.Along("floor").Select(point => point.Friction), Has.All.EqualTo(0.2).Within(1e-4));
    }

    // The friction is 0.02% of the force that the ambient pressure has on the floor.
    [Test]
    public void FrictionOnAnOpenWallSettles([Values] FlowPrecision precision)
    {
        const double viscosity = 0.001,
            speed = 0.2;
        var problem = Couette(new() { Viscosity = viscosity });
        problem.Boundaries["floor"] = BoundaryCondition.IsothermalWall(1);
        problem.Boundaries["lid"] = BoundaryCondition.IsothermalWall(1, _ => (speed, 0));
        var solution = new FlowSolver(new(Channel, 4) { Precision = precision }).Solve(
            problem,
            SolveOptions.Until(Settling.OfForce("floor", 1e-3))
        );
        Assert.That(solution.Settled);
        Assert.That(solution.ForceOn("floor").X1, Is.EqualTo(2 * viscosity * speed).Within(0.1).Percent);
    }

    // The pressure's jitter is more than the change of the friction here, but acts across the wall.
    [Test]
    public void RoundingOfThePressureDoesNotExcuseAChangingFriction([Values] bool alongTheWall)
    {
        var watch = new ForceWatch(new(Channel, 1) { Precision = FlowPrecision.Single }, "floor", 1e-4, rounding: 1e-9);
        bool settled = false;
        for (int cycle = 0; cycle < 30; cycle++)
        {
            double change = 1e-6 * (cycle % 2);
            var force = alongTheWall ? new Force(1e-4 + change, -2) : new Force(1e-4, -2 + change);
            settled = watch.HasSettled([.. Channel.Patches.Select(_ => force)], ambientPressure: 1);
        }

        Assert.That(settled, Is.EqualTo(!alongTheWall));
    }

    [Test]
    public void InsulatedBoxComesToRestWithItsMassAndEnergy()
    {
        var gas = new Gas { Viscosity = 0.1 };
        var mesh = Mesh.Block(GridLines.Geometric(0, 1, 3, 0.15), GridLines.Uniform(0, 1, 2), "wall");
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = x => gas.StateOf(1 + x.X1, 0, 0, 1 + x.X1 * x.X2),
            Boundaries = { ["wall"] = BoundaryCondition.AdiabaticWall() },
        };
        var solver = new FlowSolver(new(mesh, 2));
        var another = solver.Solve(problem with { InitialState = _ => gas.StateOf(5, 0, 0, 5) }, new() { EndTime = 0 });
        var solution = solver.Solve(problem, Tight with { Start = another });
        Assert.That(
            solution.NodalStates.Max(state => Flows.Size(state - gas.StateOf(1.5, 0, 0, 1.25))),
            Is.LessThan(1e-6)
        );
    }

    [Test]
    public void SutherlandsCouetteFlowMeetsItsClosedForm([Values] FlowPrecision precision)
    {
        // For any viscosity the temperature is a parabola in the velocity, and the stress is ∫μ dv over the gap.
        var gas = new Gas
        {
            Viscosity = 0.2,
            GasConstant = 2,
            Sutherland = new(referenceTemperature: 0.4, constant: 0.3),
        };
        double Temperature(double v) => 0.5 + 0.5 * v + gas.PrandtlNumber * 0.4 / (2 * 1.4 * 2) * v * (1 - v);
        double stress = Enumerable
            .Range(0, 1000)
            .Select(i => Temperature((i + 0.5) / 1000))
            .Average(t => 0.2 * Math.Pow(t / 0.4, 1.5) * 0.7 / (t + 0.3));
        var solution = new FlowSolver(new(Channel, 3) { Precision = precision }).Solve(
            Couette(gas),
            SolveOptions.Until(Settling.OfForce("floor", 1e-5))
        );
        Assert.That(solution.Settled);
        Assert.That(solution.ForceOn("floor").X1, Is.EqualTo(2 * stress).Within(0.01).Percent);
        double error = solution.L2Error(state => gas.Temperature(state) - Temperature(state.Velocity1), _ => 0);
        Assert.That(error, Is.LessThan(1e-4));
    }

    [Test]
    public void StartFromAnotherSolutionSavesStepsAndChangesNoResult([Values] bool sameMesh)
    {
        var problem = Cylinder.Problem(20) with { Deformation = x => new(x.X1, 0.9 * x.X2) };
        var solver = new FlowSolver(new(Coarse, 2));
        var plain = solver.Solve(problem, Tight);
        var copy = new FlowSolver(new(sameMesh ? Coarse : Coarse.Refine(), 3)).Solve(
            problem,
            new() { EndTime = 0, Start = plain }
        );
        var again = solver.Solve(problem, Tight with { Start = copy });
        TestContext.Out.WriteLine($"{plain.Steps} steps, then {again.Steps}");
        Assert.That(again.Steps, Is.LessThan(plain.Steps / 10));
        Assert.That(Flows.Distance(plain, again), Is.LessThan(1e-6));
        Assert.That(solver.Solve(problem, Tight).NodalStates, Is.EqualTo(plain.NodalStates));
    }

    [Test]
    public void FlowWithNoSteadyStateSaysSo([Values] bool byForce)
    {
        // The lid heats a channel that no heat leaves.
        var problem = Couette(new() { Viscosity = 0.2 });
        problem.Boundaries["floor"] = BoundaryCondition.AdiabaticWall();
        problem.Boundaries["lid"] = BoundaryCondition.AdiabaticWall(_ => (1, 0));
        var settling = (byForce ? Settling.OfForce("floor", 1e-4) : Settling.OfResidual(1e-9)) with { MaxSteps = 5000 };
        var solution = new FlowSolver(new(Channel, 1)).Solve(problem, SolveOptions.Until(settling));
        Assert.That((solution.Settled, solution.Steps), Is.EqualTo((false, 5000)));
    }

    [Test]
    public void NoForceAtAllSettlesToo([Values] FlowPrecision precision)
    {
        var problem = Cylinder.Problem(20);
        problem.Boundaries["wall"] = problem.Boundaries["far"];
        var solution = new FlowSolver(new(Coarse, 2) { Precision = precision }).Solve(
            problem,
            SolveOptions.Until(Settling.OfForce("wall", 1e-4) with { MaxSteps = 2000 })
        );
        Assert.That(solution.Settled);
    }

    [Test, NonParallelizable]
    public void ThreadsChangeNoBitAndCyclesAllocateNothing()
    {
        var solver = new FlowSolver(new(Cylinder.Mesh(14, 24), 4));
        var options = SolveOptions.Until(Settling.OfForce("wall", 1e-4) with { MaxSteps = 70 });
        var shared = solver.Solve(Cylinder.Problem(40), options with { Threads = 2 });
        var allocated = new AllocationLog();
        Assert.That(
            solver.Solve(Cylinder.Problem(40), options, allocated).NodalStates.SequenceEqual(shared.NodalStates)
        );
        Assert.That(allocated.Bytes, Has.Count.EqualTo(4).And.All.EqualTo(allocated.Bytes[0]));
    }

    [Test]
    public void BadOptionsAndBreakdownsNameTheirCause()
    {
        void Refuses(Discretization discretization, SolveOptions options, string cause) =>
            Assert.That(
                () => new FlowSolver(discretization).Solve(Cylinder.Problem(20), options),
                Throws.Exception.With.Message.Contains(cause)
            );

        Refuses(new(Coarse, 1), Tight with { EndTime = 1 }, "no end time");
        Refuses(new(Coarse, 1), SolveOptions.Until(Settling.OfForce("wal", 1e-3)), "no boundary 'wal'");
        Refuses(new(Coarse, 1) { Precision = FlowPrecision.Single }, Tight, "Single precision cannot settle");
        Refuses(new(Coarse, 1) { CourantNumber = 20 }, Tight, "towards a steady state, near (");
    }

    private static Mesh Channel =>
        Mesh.Block(GridLines.Uniform(0, 2, 1), GridLines.Geometric(0, 1, 4, 0.1), "left", "right", "floor", "lid")
            .WithPeriodic("left", "right");

    private static FlowProblem Couette(Gas gas, double density = 1) =>
        new()
        {
            Gas = gas,
            InitialState = _ => gas.StateOf(density, 0, 0, density),
            Boundaries =
            {
                ["floor"] = BoundaryCondition.IsothermalWall(0.5),
                ["lid"] = BoundaryCondition.IsothermalWall(1, _ => (1, 0)),
            },
        };
}
