using HpMlmc.Galerkin;
using HpMlmc.Samples;
using MathNet.Numerics.Statistics;
using SmoothBenchmark;

namespace HpMlmc.Benchmarks;

/// <summary>
/// FLEXI's time over ours for one whole solve. Ours includes the mesh and the set-up, and FLEXI's does not.
/// </summary>
internal static class FlexiComparison
{
    private static readonly ManufacturedFlow Flow = new(0.5, 1);

    // Each case has the precision that its error needs.
    private static readonly (int PerSide, int Degree, FlowPrecision Precision)[] Cases =
    [
        (8, 4, FlowPrecision.Single),
        (16, 3, FlowPrecision.Single),
        (16, 5, FlowPrecision.Single),
        (32, 6, FlowPrecision.Double),
    ];

    public static void Run(Flexi? flexi, int repeat)
    {
        List<(double ByDefault, double Fastest)> ratios = [];
        foreach (var (perSide, degree, precision) in Cases)
        {
            (FlowSolution plain, FlowSolution fast) = (null!, null!);
            (double Seconds, double Error) theirs = default;
            void SolvePlain() => plain = Solve(new(ManufacturedFlow.Square(perSide), degree));
            void SolveFast() =>
                fast = Solve(TimeStepping.Fastest(precision).Discretize(ManufacturedFlow.Square(perSide), degree));

            Timing.WarmUp(SolvePlain);
            Timing.WarmUp(SolveFast);
            var times = Timing.InTurn(
                repeat,
                () => Timing.Seconds(SolvePlain),
                () => Timing.Seconds(SolveFast),
                () => (theirs = flexi?.Solve(perSide, degree) ?? default).Seconds
            );
            Console.WriteLine($"{plain.Discretization}");
            Print("default", times[0], plain.NodeStages, Flow.Error(plain));
            Print($"fastest, {precision}", times[1], fast.NodeStages, Flow.Error(fast));
            if (flexi is not null)
            {
                ratios.Add((times[2].Median / times[0].Median, times[2].Median / times[1].Median));
                Print("FLEXI", times[2], plain.NodeStages, theirs.Error);
                Console.WriteLine(
                    $"  ratio {ratios[^1].ByDefault:F1} by default, {ratios[^1].Fastest:F1} at the fastest"
                );
            }
        }

        Console.WriteLine(
            flexi is null
                ? "Give --flexi and --case to compare."
                : $"geometric mean of the ratios: {ratios.Select(ratio => ratio.ByDefault).GeometricMean():F1} by "
                    + $"default, {ratios.Select(ratio => ratio.Fastest).GeometricMean():F1} at the fastest"
        );
    }

    private static FlowSolution Solve(Discretization grid) =>
        new FlowSolver(grid).Solve(Flow.Problem, new() { EndTime = 1 });

    private static void Print(string name, Timing time, long nodeStages, double error) =>
        Console.WriteLine(
            $"  {name.PadRight(16)} {time} s, {1e9 * time.Median / nodeStages:F1} ns per node and stage, "
                + $"error {error:0.0000e0}"
        );
}
