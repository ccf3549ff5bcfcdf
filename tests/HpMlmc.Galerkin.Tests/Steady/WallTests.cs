namespace HpMlmc.Galerkin.Tests;

public class WallTests
{
    [Test]
    public void PressureOnAPlateGivesItsCoefficients([Values] FlowPrecision precision)
    {
        // The gas lies below a plate from x₁ = 0 to 2, and exceeds the free stream's pressure by 3·x₁.
        var gas = new Gas();
        var (sin, cos) = Math.SinCos(0.3);
        var mesh = Mesh.Block(
            GridLines.Geometric(0, 2, 3, 0.3),
            GridLines.Uniform(-1, 0, 1),
            "rest",
            "rest",
            "rest",
            "plate"
        );
        var problem = new FlowProblem
        {
            InitialState = x => gas.StateOf(1, 0, 0, 5 + 3 * x.X1),
            Boundaries = Flows.All(mesh, BoundaryCondition.SlipWall),
            FreeStream = gas.StateOf(2, 2 * cos, 2 * sin, 5),
        };
        var solver = new FlowSolver(new(mesh, 2) { Precision = precision });
        var solution = solver.Solve(problem, new() { EndTime = 0 });
        var plate = solution.CoefficientsOf("plate", length: 2);

        // The force 6 acts at x₁ = 4/3, behind the quarter chord, and the dynamic pressure is 4.
        double[] expected = [0.75 * cos, 0.75 * sin, 0, -0.75 * (4.0 / 3 - 0.5) / 2];
        Assert.That(
            new[] { plate.Lift, plate.Drag, plate.FrictionDrag, plate.Moment },
            Is.EqualTo(expected).Within(1e-5)
        );
        Assert.That(solution.Along("plate").Select(point => point.Position.X1), Is.Ordered.Descending);
        var levels = solution.Along("plate").Select(point => point.Pressure - 3 * point.Position.X1);
        Assert.That(levels, Has.All.EqualTo(5).Within(1e-5));
        Assert.That(
            () => solver.Solve(problem with { FreeStream = null }, new() { EndTime = 0 }).CoefficientsOf("plate"),
            Throws.InvalidOperationException.With.Message.Contains("needs a free stream")
        );
    }

    [Test]
    public void ThinWallIsMovedWalkedAndSettledOn()
    {
        var sketch = new GmshSketch()
            .Block(new(0, 0), new(2, 1), 4)
            .Curve("outer", new(0, 0), new(2, 0), new(2, 1), new(0, 1), new(0, 0))
            .Curve("plate", new(0.5, 0.5), new(1.5, 0.5));
        var discretization = new Discretization(GmshText.Parse(sketch.ToString()), 1);
        var gas = new Gas { Viscosity = 0.01 };
        var stream = gas.StateOf(1, 0.3, 0, 1);
        var problem = new FlowProblem
        {
            Gas = gas,
            Deformation = x => new(2 * x.X1, x.X2),
            InitialState = _ => stream,
            Boundaries =
            {
                ["outer"] = BoundaryCondition.FarField(stream),
                ["plate"] = BoundaryCondition.AdiabaticWall(),
            },
        };
        var solver = new FlowSolver(discretization);
        var solution = solver.Solve(problem, SolveOptions.Until(Settling.OfForce("plate", 1e-3)));
        Assert.That(solution.Settled);
        Assert.That(solution.Along("plate").Sum(point => point.Length), Is.EqualTo(4).Within(1e-12));
        Assert.That(
            solution.CoefficientsOf("plate").FrictionDrag,
            Is.EqualTo(solution.ForceOn("plate").X1 / 0.045).Within(1e-10)
        );

        // Each solver cuts a mesh of its own, which must not change how a start is carried over.
        var restart = new SolveOptions { EndTime = 0, Start = solution };
        Assert.That(
            new FlowSolver(discretization).Solve(problem, restart).NodalStates,
            Is.EqualTo(solver.Solve(problem, restart).NodalStates)
        );
    }

    [Test]
    public void PointsRunClockwiseAroundABodyAndSumToItsForce()
    {
        var solution = Flows.Solve(Cylinder.Mesh(5, 8), 2, Cylinder.Problem(20, angle: 0.5), 0.5);
        var wall = solution.Along("wall");
        Assert.That(wall.Select(point => Math.Atan2(point.Position.X2, -point.Position.X1)), Is.Ordered);
        Assert.That(wall.Sum(point => point.Length), Is.EqualTo(Math.PI).Within(1e-4));

        var (force, coefficients) = (solution.ForceOn("wall"), solution.CoefficientsOf("wall"));
        Assert.That(
            coefficients.Drag,
            Is.EqualTo(2 * (force.X1 * Math.Cos(0.5) + force.X2 * Math.Sin(0.5))).Within(1e-10)
        );
        Assert.That(
            coefficients.Lift,
            Is.EqualTo(2 * (force.X2 * Math.Cos(0.5) - force.X1 * Math.Sin(0.5))).Within(1e-10)
        );
        Assert.That(coefficients.FrictionDrag, Is.InRange(0.1 * coefficients.Drag, 0.9 * coefficients.Drag));
    }
}
