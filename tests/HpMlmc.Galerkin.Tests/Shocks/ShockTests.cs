using Airfoil;
using ShockTube;
using SmoothBenchmark;

namespace HpMlmc.Galerkin.Tests;

public class ShockTests
{
    private static readonly Gas Air = new();

    [Test]
    public void ExactSolutionHasSodsPlateausAndItsMass()
    {
        Assert.That(
            new[] { -0.24, 0.1, 0.19, 0.35, 0.351 }.Select(SodProblem.Density),
            Is.EqualTo(new[] { 1, 0.42632, 0.26557, 0.26557, 0.125 }).Within(1e-5)
        );
        double mass = Enumerable.Range(0, 2000).Average(i => SodProblem.MeanDensity((i + 0.5) / 2000, 0.45, 0.55));
        Assert.That(mass, Is.EqualTo(0.5625).Within(1e-6));
    }

    [Test]
    public void ResolvedFlowKeepsItsBits(
        [Values] FlowPrecision precision,
        [Values(0, 0.01)] double viscosity,
        [Values] bool bent
    )
    {
        var problem = new ManufacturedFlow(0.2, 1, viscosity).Problem with { Deformation = bent ? Flows.Bend : null };
        FlowSolution Solve(ShockCapturing shocks) =>
            new FlowSolver(
                new(ManufacturedFlow.Square(16), 4) { Precision = precision, ShockCapturing = shocks }
            ).Solve(problem, new() { EndTime = 0.03 });

        Assert.That(Solve(new()).NodalStates.SequenceEqual(Solve(null).NodalStates));
        Assert.That(Solve(new() { Threshold = 1e-4 }).NodalStates.SequenceEqual(Solve(null).NodalStates), Is.False);
    }

    [Test]
    public void BlastIsConservedAndLeavesNoTrace([Values(1, 4)] int degree, [Values(0, 0.002)] double viscosity)
    {
        var mesh = ManufacturedFlow.Square(7).Transform(Flows.Bend, 2);
        var solver = new FlowSolver(new(mesh, degree) { ShockCapturing = new() });
        var problem = Blast(new(0, 0), 0.4) with { Gas = new() { Viscosity = viscosity } };
        var (start, end) = (
            solver.Solve(problem, new() { EndTime = 0 }),
            solver.Solve(problem, new() { EndTime = 0.3 })
        );
        Assert.That(Flows.Size(Flows.Total(end) - Flows.Total(start)), Is.LessThan(1e-12));

        var calm = new FlowProblem { InitialState = _ => Air.StateOf(1, 1, 0, 1) };
        var expected = Flows.Solve(mesh, degree, calm, 0.1);
        Assert.That(solver.Solve(calm, new() { EndTime = 0.1 }).NodalStates, Is.EqualTo(expected.NodalStates));
    }

    [Test]
    public void NumberingRotationAndVectorWidthChangeOnlyTheRounding()
    {
        Point[] vertices = [.. Enumerable.Range(0, 64).Select(i => Flows.Bend(new(i % 8 / 7.0, i / 8 / 7.0)))];
        int[][] corners =
        [
            .. Enumerable.Range(0, 56).Where(i => i % 8 < 7).Select(i => new[] { i, i + 1, i + 9, i + 8 }),
        ];
        FlowSolution Solve(IEnumerable<int[]> elements, int bits, double endTime = 0.1)
        {
            var mesh = Mesh.FromQuadrilaterals(vertices, [.. elements.Select(c => (c[0], c[1], c[2], c[3]))], (_, _) =>
                "wall"
            );
            var problem = Blast(new(0.3, 0.2), 0.25) with { Boundaries = Flows.All(mesh, BoundaryCondition.SlipWall) };
            return new FlowSolver(new(mesh, 3) { ShockCapturing = new() }, bits).Solve(
                problem,
                new() { EndTime = endTime }
            );
        }

        var random = new Random(5);
        var turned = corners
            .OrderBy(_ => random.Next())
            .Select(c => random.Next(4) is var turn ? (int[])[.. c[turn..], .. c[..turn]] : c);
        var (plain, shuffled) = (Solve(corners, 256), Solve(turned, 128));
        var distances = plain.Discretization.Nodes.Zip(plain.NodalStates, (point, state) =>
            Flows.Size(shuffled.At(point) - state)
        );
        Assert.That(distances.Max(), Is.LessThan(1e-9));

        // Nothing diffuses through a wall.
        var lost = Flows.Total(plain) - Flows.Total(Solve(corners, 256, endTime: 0));
        Assert.That(Math.Abs(lost.Density) + Math.Abs(lost.Energy), Is.LessThan(1e-12));
    }

    [Test]
    public void JumpsOnAndInsideElementsAreSurvived([Values(1, 3, 6, 10)] int degree)
    {
        var solver = new FlowSolver(new(SodProblem.Tube(16), degree) { ShockCapturing = new() });
        foreach (double place in new[] { 0.5, 0.51, 0.53 })
        {
            foreach (var (density, pressure) in new[] { (1, 0.05), (0.05, 0.05), (1, 0.01), (0.01, 1e-3), (1, 1e-5) })
            {
                var problem = SodProblem.Problem(place) with
                {
                    InitialState = x => x.X1 < place ? Air.StateOf(1, 0, 0, 1) : Air.StateOf(density, 0, 0, pressure),
                };
                string jump = $"{(place, density, pressure)}";
                Assert.That(() => solver.Solve(problem, new() { EndTime = 0.03 }), Throws.Nothing, jump);
            }
        }
    }

    [TestCase(2, FlowPrecision.Single)]
    [TestCase(3, FlowPrecision.Double, Explicit = true, Category = "Slow")]
    [TestCase(6, FlowPrecision.Single, Explicit = true, Category = "Slow")]
    public void StrongShockHasItsPlateau(int degree, FlowPrecision precision)
    {
        // A pressure ratio of 100,000 gives a shock of Mach 200. It reaches 0.782, and compresses the gas sixfold.
        var problem = SodProblem.Problem(0.5) with
        {
            InitialState = x => Air.StateOf(1, 0, 0, x.X1 < 0.5 ? 1000 : 0.01),
        };
        var solution = new FlowSolver(
            new(SodProblem.Tube(600 / degree), degree) { Precision = precision, ShockCapturing = new() }
        ).Solve(problem, new() { EndTime = 0.012 });
        Assert.That(solution.At(new(0.762, 0.5)).Density, Is.EqualTo(6).Within(3).Percent);
        Assert.That(solution.NodalStates.Max(state => state.Density), Is.LessThan(6.3));
        Assert.That(solution.At(new(0.85, 0.5)).Density, Is.EqualTo(1).Within(1e-3));
    }

    [Test, NonParallelizable]
    public void ThreadsChangeNoBitAndStepsAllocateNothing()
    {
        var solver = new FlowSolver(new(ManufacturedFlow.Square(24), 3) { ShockCapturing = new() });
        var shared = solver.Solve(Blast(new(0, 0), 0.4), new() { EndTime = 0.02, Threads = 2 });
        solver.Solve(Blast(new(0, 0), 0.4), new() { EndTime = 1e-4 });
        var allocated = new AllocationLog();
        var alone = solver.Solve(Blast(new(0, 0), 0.4), new() { EndTime = 0.02 }, allocated);
        Assert.That(alone.NodalStates.SequenceEqual(shared.NodalStates));
        Assert.That(allocated.Bytes, Has.Count.GreaterThan(10).And.All.EqualTo(allocated.Bytes[0]));
    }

    [TestCase(2, FlowPrecision.Single)]
    [TestCase(3, FlowPrecision.Double, Explicit = true, Category = "Slow")]
    [TestCase(4, FlowPrecision.Single, Explicit = true, Category = "Slow")]
    public void TransonicAirfoilSettlesToItsLift(int degree, FlowPrecision precision)
    {
        double[] chord = [0, 0.08, 0.2, 0.35, 0.5, 0.6, 0.68, 0.74, 0.78, 0.82, 0.87, 0.93, 0.975, 1];
        var mesh = AirfoilMesh.Create(chord, wakeCells: 7, rows: 8, firstRow: 0.08);
        var (sin, cos) = double.SinCosPi(1.25 / 180);
        var freeStream = Air.StateOf(1, 0.8 * cos, 0.8 * sin, 1 / 1.4);
        var problem = new FlowProblem
        {
            InitialState = _ => freeStream,
            Boundaries =
            {
                [AirfoilMesh.Wall] = BoundaryCondition.SlipWall,
                [AirfoilMesh.FarField] = BoundaryCondition.FarField(freeStream),
            },
        };
        var discretization = new Discretization(mesh, degree)
        {
            Scheme = RungeKuttaScheme.LongStep,
            Precision = precision,
            ShockCapturing = new(),
        };
        var solution = new FlowSolver(discretization).Solve(
            problem,
            SolveOptions.Until(Settling.OfForce(AirfoilMesh.Wall, 2e-3) with { MaxSteps = 15_000 })
        );
        var wall = solution.CoefficientsOf(AirfoilMesh.Wall);
        TestContext.Out.WriteLine($"lift {wall.Lift:F4} and drag {wall.Drag:F5} in {solution.Steps} steps");
        Assert.That(solution.Settled);
        Assert.That(wall.Lift, Is.InRange(0.33, 0.37));
    }

    private static FlowProblem Blast(Point centre, double radius) =>
        new()
        {
            InitialState = x =>
                x.DistanceTo(centre) < radius ? Air.StateOf(1, 0.3, 0, 10) : Air.StateOf(0.05, 0, 0.2, 0.01),
        };
}
