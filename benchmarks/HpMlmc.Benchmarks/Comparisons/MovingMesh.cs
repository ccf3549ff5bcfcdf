using HpMlmc.Galerkin;
using SmoothBenchmark;

namespace HpMlmc.Benchmarks;

/// <summary>What moving the mesh adds to a solve of 500 steps, in processor time.</summary>
internal static class MovingMesh
{
    private const int Steps = 500;

    public static void Run(int repeat)
    {
        var (square, problem) = (ManufacturedFlow.Square(16), new ManufacturedFlow(0.2, 1).Problem);
        foreach (int degree in new[] { 1, 3, 5 })
        {
            var straight = new FlowSolver(new(square, degree));
            var curved = new FlowSolver(new(square.Transform(Bend, degree + 1), degree));
            var moved = problem with { Deformation = Bend };

            // Sample times this close give every solve the same steps.
            const double step = 1e-4;
            var options = new SolveOptions
            {
                EndTime = Steps * step,
                SampleTimes = [.. Enumerable.Range(1, Steps).Select(i => i * step)],
            };
            Timing.WarmUp(() => straight.Solve(moved, new() { EndTime = step }));
            var times = Timing.InTurn(
                repeat,
                () => Timing.ProcessorSeconds(() => straight.Solve(moved, options)),
                () => Timing.ProcessorSeconds(() => curved.Solve(problem, options)),
                () => Timing.ProcessorSeconds(() => straight.Solve(problem, options)),
                () => Timing.ProcessorSeconds(() => straight.Solve(moved, new() { EndTime = 0 })),
                () => Timing.ProcessorSeconds(() => curved.Solve(problem, new() { EndTime = 0 }))
            );
            double share = (times[3].Median - times[4].Median) / times[1].Median;
            Console.WriteLine(
                $"256 elements, q = {degree}: moving takes {share:P1} "
                    + $"of a solve. The whole takes {times[0].Median / times[1].Median:F2} times as long as on a mesh "
                    + $"that was built curved, and {times[0].Median / times[2].Median:F2} times as long as on the "
                    + "Cartesian one."
            );
        }
    }

    private static Point Bend(Point x) => new(x.X1, x.X2 + 0.05 * Math.Sin(Math.PI * x.X1) * Math.Sin(Math.PI * x.X2));
}
