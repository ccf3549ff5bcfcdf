using System.Diagnostics;
using HpMlmc.Flow;
using HpMlmc.Galerkin;
using HpMlmc.Samples;
using HpMlmc.Statistics;
using SmoothBenchmark;

namespace HpMlmc.Benchmarks;

/// <summary>What the smooth benchmark's default run spends on other things than time steps.</summary>
internal static class Overhead
{
    public static void Run(int repeat)
    {
        // The first run counts from the start of the process, so it has the runtime's start and all compiling in it.
        var smooth = new SmoothModel(HierarchyKind.HP);
        var options = new MlmcOptions { Tolerance = 2e-2 };
        foreach (
            var (name, started) in new (string, DateTime?)[]
            {
                ("new process", Process.GetCurrentProcess().StartTime),
                ("second run", null),
            }
        )
        {
            var (timed, from) = (new TimedSolver(smooth.Solver), started ?? DateTime.Now);
            Mlmc.EstimateAsync(SmoothModel.Inputs, timed, smooth.Momentum, options).Wait();
            double wall = (DateTime.Now - from).TotalSeconds;
            Console.WriteLine(
                $"{name}: {wall:F2} s, with {1 - timed.SteppingSeconds / (wall * Environment.ProcessorCount):P1} of "
                    + "all cores' time outside time stepping"
            );
        }

        var directory = Directory.CreateTempSubdirectory();
        double Time(MlmcOptions with) => Timing.Seconds(() => Mlmc.EstimateAsync(smooth.Model, with).Wait());
        var times = Timing.InTurn(
            repeat,
            () => Time(options),
            () => Time(options with { RunDirectory = directory.FullName, Overwrite = true })
        );
        directory.Delete(recursive: true);
        Console.WriteLine(
            $"{times[0]} s in memory, {times[1]} s stored: {times[1].Median / times[0].Median - 1:P1} more"
        );
    }

    private sealed class TimedSolver(FlowLevelSolver solver) : ILevelSolver<FlowSolution>
    {
        private long _ticks;

        public int LevelCount => solver.LevelCount;

        /// <summary>A thread that is lent to a solve counts as idle, which errs on the high side.</summary>
        public double SteppingSeconds => TimeSpan.FromTicks(_ticks).TotalSeconds;

        public FlowSolution Solve(int level, InputSample input, SolveContext context)
        {
            var solution = solver.Solve(level, input, context);
            Interlocked.Add(ref _ticks, solution.SteppingTime.Ticks);
            return solution;
        }
    }
}
