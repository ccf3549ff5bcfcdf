using HpMlmc.Galerkin;
using MathNet.Numerics.Statistics;
using SmoothBenchmark;

namespace HpMlmc.Benchmarks;

/// <summary>FLEXI's time over ours for one whole solve. Ours includes the mesh and the set-up, and FLEXI's does not.</summary>
internal static class FlexiComparison
{
    public static void Run(Flexi? flexi, int repeat)
    {
        var flow = new ManufacturedFlow(0.5, 1);
        List<double> ratios = [];
        foreach (var (perSide, degree) in new[] { (8, 4), (16, 3), (16, 5), (32, 6) })
        {
            FlowSolution solution = null!;
            (double Seconds, double Error) theirs = default;
            void Solve() => solution = new FlowSolver(new(ManufacturedFlow.Square(perSide), degree)).Solve(flow.Problem, new() { EndTime = 1 });

            Timing.WarmUp(Solve);
            Timing[] times = Timing.InTurn(repeat, () => Timing.Seconds(Solve), () => (theirs = flexi?.Solve(perSide, degree) ?? default).Seconds);
            Console.WriteLine($"{solution.Discretization}");
            Console.WriteLine($"  HpMlmc {times[0]} s, {1e9 * times[0].Median / solution.NodeStages:F1} ns per node and stage, error {flow.Error(solution):0.0000e0}");
            if (flexi is not null)
            {
                ratios.Add(times[1].Median / times[0].Median);
                Console.WriteLine($"  FLEXI  {times[1]} s, {1e9 * times[1].Median / solution.NodeStages:F1} ns per node and stage, error {theirs.Error:0.0000e0}");
                Console.WriteLine($"  ratio  {ratios[^1]:F1}");
            }
        }

        Console.WriteLine(flexi is null ? "Give --flexi and --case to compare." : $"geometric mean of the ratios: {ratios.GeometricMean():F1}");
    }
}
