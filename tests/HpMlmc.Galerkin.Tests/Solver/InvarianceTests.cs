using OpenCavity;
using SmoothBenchmark;

namespace HpMlmc.Galerkin.Tests;

public class InvarianceTests
{
    private static readonly Gas Air = new() { Viscosity = 0.002 };

    [Test]
    public void MassMomentumAndEnergyAreConserved([Values] bool curved, [Values] bool blast)
    {
        var mesh = curved ? ManufacturedFlow.Square(7).Transform(Flows.Bend, 3) : ManufacturedFlow.Square(7);
        var problem = new FlowProblem
        {
            Gas = Air,
            InitialState = point =>
                blast
                    ? double.Hypot(point.X1, point.X2) < 0.4
                        ? Air.StateOf(1, 0.3, 0, 10)
                        : Air.StateOf(0.05, 0, 0.2, 0.01)
                    : Air.StateOf(1 + 0.3 * Math.Sin(Math.PI * point.X1), 0.5, Math.Cos(Math.PI * point.X1), 1),
        };
        var (start, end) = (Flows.Solve(mesh, 4, problem, 0), Flows.Solve(mesh, 4, problem, 0.3));
        TestContext.Out.WriteLine(
            $"drift {Flows.Size(Flows.Total(end) - Flows.Total(start)):0.0e0} in {end.Steps} steps"
        );
        Assert.That(Flows.Size(Flows.Total(end) - Flows.Total(start)), Is.LessThan(1e-12));

        // The limiter must act on the blast, and leave the smooth flow's bits alone.
        Assert.That(
            start.NodalStates.SequenceEqual(start.Discretization.Nodes.Select(problem.InitialState)),
            Is.EqualTo(!blast)
        );
    }

    [Test]
    public void UniformFlowStaysUniformOnACurvedUnstructuredMesh([Values(0, 1, 2, 4, 7)] int degree)
    {
        var (mesh, uniform) = (MeshProbe.Read("hole-4-v4-binary"), Air.StateOf(1, 0.4, -0.3, 1));
        var problem = new FlowProblem
        {
            Gas = Air,
            InitialState = _ => uniform,
            Boundaries = Flows.All(mesh, BoundaryCondition.Dirichlet(_ => uniform)),
        };
        double drift = Flows.Solve(mesh, degree, problem, 0.5).NodalStates.Max(state => Flows.Size(state - uniform));
        TestContext.Out.WriteLine($"drift {drift:0.0e0}");
        Assert.That(drift, Is.LessThan(1e-12));
    }

    [Test]
    public void VectorWidthsAgree([Values("1", "3", "5", "curved", "cavity")] string name)
    {
        var (mesh, problem) = name switch
        {
            "cavity" => (CavityMesh.Create(279), CavityFlow.Problem(0.38, 1.8)),
            "curved" => (ManufacturedFlow.Square(5).Transform(Flows.Bend, 2), new ManufacturedFlow(0.2, 1).Problem),
            _ => (ManufacturedFlow.Square(int.Parse(name)), new ManufacturedFlow(0.2, 1).Problem),
        };
        FlowSolution Solve(int bits) => new FlowSolver(new(mesh, 3), bits).Solve(problem, new() { EndTime = 0.1 });
        double distance = Math.Max(Flows.Distance(Solve(512), Solve(256)), Flows.Distance(Solve(256), Solve(128)));
        Assert.That(distance, Is.LessThan(1e-12));
    }

    [Test]
    public void NumberingAndRotationChangeOnlyTheRounding([Values(0, 0.3, 1)] double skew)
    {
        var flow = new ManufacturedFlow(0.2, 1, 0.01);
        Point[] vertices =
        [
            .. Enumerable
                .Range(0, 64)
                .Select(i => new Point(i % 8 / 8.0, i / 8 / 9.0))
                .Select(point => skew == 1 ? Flows.Bend(point) : new(point.X1 + skew * point.X2, point.X2)),
        ];
        int[][] corners =
        [
            .. Enumerable.Range(0, 56).Where(i => i % 8 < 7).Select(i => new[] { i, i + 1, i + 9, i + 8 }),
        ];
        FlowSolution Solve(IEnumerable<int[]> elements)
        {
            var mesh = Mesh.FromQuadrilaterals(vertices, [.. elements.Select(c => (c[0], c[1], c[2], c[3]))], (_, _) =>
                "all"
            );
            return Flows.Solve(
                mesh,
                3,
                flow.Problem with
                {
                    Boundaries = Flows.All(mesh, BoundaryCondition.Dirichlet(flow.Exact)),
                },
                0.1
            );
        }

        var random = new Random(5);
        var (plain, shuffled) = (
            Solve(corners),
            Solve(
                corners
                    .OrderBy(_ => random.Next())
                    .Select(c => random.Next(4) is var turn ? (int[])[.. c[turn..], .. c[..turn]] : c)
            )
        );
        Assert.That(
            plain
                .Discretization.Nodes.Zip(plain.NodalStates, (point, state) => Flows.Size(shuffled.At(point) - state))
                .Max(),
            Is.LessThan(1e-11)
        );
    }

    [Test]
    public void ThreadsChangeNoBit([Values] bool cavity)
    {
        var solver = new FlowSolver(cavity ? new(CavityMesh.Create(1987), 5) : new(ManufacturedFlow.Square(27), 5));
        var problem = cavity ? CavityFlow.Problem(0.38, 1.8) : new ManufacturedFlow(0.5, 1).Problem;
        var alone = solver.Solve(problem, new() { EndTime = 0.02 });
        int step = 0;
        foreach (
            var options in new SolveOptions[]
            {
                new() { EndTime = 0.02, Threads = 2 },
                new() { EndTime = 0.02, AvailableThreads = () => 1 + step++ / 2 % 5 },
            }
        )
        {
            Assert.That(solver.Solve(problem, options).NodalStates.SequenceEqual(alone.NodalStates));
        }
    }

    [Test, NonParallelizable]
    public void StepsAllocateNothing(
        [Values] FlowPrecision precision,
        [Values("rk4", "rk4-long", "rk5", "multirate")] string name
    )
    {
        var scheme = name switch
        {
            "rk4" => RungeKuttaScheme.FourthOrder,
            "multirate" => RungeKuttaScheme.Multirate,
            "rk5" => RungeKuttaScheme.FifthOrder,
            _ => RungeKuttaScheme.LongStep,
        };
        var solver = new FlowSolver(new(CavityMesh.Create(279), 2) { Precision = precision, Scheme = scheme });
        var problem = CavityFlow.Problem(0.38, 1.8);
        problem = problem with
        {
            Sources = [Source.Separable(_ => 1, _ => default), Source.Pointwise((_, _, _) => default)],
        };
        var allocated = new AllocationLog();

        // Before each sample time, a scheme with long steps changes to short ones.
        var options = new SolveOptions
        {
            EndTime = 4,
            SampleTimes = [.. Enumerable.Range(1, 40).Select(i => 0.07 * i)],
        };
        solver.Solve(problem, options, allocated);
        allocated.Bytes.Clear();
        solver.Solve(problem, options, allocated);
        Assert.That(allocated.Bytes, Has.Count.GreaterThan(50));
        Assert.That(allocated.Bytes[^1], Is.EqualTo(allocated.Bytes[0]));
    }
}
