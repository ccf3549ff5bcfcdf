using HpMlmc.Galerkin;
using OpenCavity;
using SmoothBenchmark;

namespace HpMlmc.Benchmarks;

/// <summary>What meshes cost that do not fit the cache, or are curved, against one that does fit.</summary>
internal static class MeshSizes
{
    public static void Run(int repeat)
    {
        var smooth = new ManufacturedFlow(0.5, 1).Problem;
        var curved = ManufacturedFlow
            .Square(16)
            .Transform(point => point with { X2 = point.X2 + 0.1 * Math.Sin(Math.PI * point.X1) }, 4);
        (string Name, Discretization Grid, FlowProblem Problem, double EndTime)[] cases =
        [
            ("square", new(ManufacturedFlow.Square(16), 5), smooth, 4),
            ("square", new(ManufacturedFlow.Square(128), 5), smooth, 0.01),
            ("cavity", new(CavityMesh.Create(1987), 7), CavityFlow.Problem(0.38, 1.8), 0.1),
            ("curved", new(curved, 5), smooth, 2),
        ];
        List<double> bytes = [];
        var times = Timing.InTurn(repeat, Array.ConvertAll(cases, Func<double> (one) =>
            {
                long before = GC.GetTotalMemory(forceFullCollection: true);
                var solver = new FlowSolver(one.Grid);
                Timing.WarmUp(() => solver.Solve(one.Problem, new() { EndTime = one.EndTime / 10 }));
                bytes.Add((double)(GC.GetTotalMemory(forceFullCollection: true) - before) / one.Grid.Nodes.Count);
                return () => NanosecondsPerNodeStage(solver, one.Problem, one.EndTime);
            }));
        foreach (var (i, one) in cases.Index())
        {
            Console.WriteLine(
                $"{one.Name}, {one.Grid}: {times[i]} ns per node and stage, {times[i].Median / times[0].Median:F2} "
                    + $"times the first, {bytes[i]:F0} bytes per node"
            );
        }
    }

    // A solve of no steps takes off the set-up.
    private static double NanosecondsPerNodeStage(FlowSolver solver, FlowProblem problem, double endTime)
    {
        long work = 0;
        double whole = Timing.ProcessorSeconds(() =>
            work = solver.Solve(problem, new() { EndTime = endTime }).NodeStages
        );
        return 1e9 * (whole - Timing.ProcessorSeconds(() => solver.Solve(problem, new() { EndTime = 0 }))) / work;
    }
}
