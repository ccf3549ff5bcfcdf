using HpMlmc.Galerkin;
using HpMlmc.Samples;
using SmoothBenchmark;

namespace HpMlmc.Benchmarks;

/// <summary>What a second thread gains, beside what the machine gives two solves that share nothing.</summary>
internal static class ThreadScaling
{
    public static void Run(int repeat)
    {
        var model = new SmoothModel(HierarchyKind.HP).Model;
        FlowSolver[] solvers = [new(new(ManufacturedFlow.Square(32), 6)), new(new(ManufacturedFlow.Square(32), 6))];
        void Solve(int solver, int threads) =>
            solvers[solver].Solve(new ManufacturedFlow(0.5, 1).Problem, new() { EndTime = 1, Threads = threads });
        double Estimate(int threads) =>
            Timing.Seconds(() => Mlmc.EstimateAsync(model, new() { Tolerance = 2e-2, Threads = threads }).Wait());

        Estimate(2);
        Solve(0, 2);
        var times = Timing.InTurn(
            repeat,
            () => Estimate(1),
            () => Estimate(2),
            () => Timing.Seconds(() => Solve(0, 1)),
            () => Timing.Seconds(() => Solve(0, 2)),
            () => Timing.Seconds(() => Parallel.Invoke(() => Solve(0, 1), () => Solve(1, 1)))
        );
        Console.WriteLine(
            $"estimate: {times[0]} s on one thread, {times[1]} s on two, {times[0].Median / times[1].Median:F2} times "
                + "as fast"
        );
        Console.WriteLine(
            $"solve on 1024 elements, degree 6: {times[2]} s on one thread, {times[3]} s on two, "
                + $"{times[2].Median / times[3].Median:F2} times as fast"
        );
        Console.WriteLine(
            $"two independent solves at once: {times[4]} s, {2 * times[2].Median / times[4].Median:F2} times the "
                + "throughput"
        );
    }
}
