using System.CommandLine;
using HpMlmc.Galerkin;
using HpMlmc.Samples;

namespace SmoothBenchmark;

/// <summary>One deterministic solve, with its error and its speed.</summary>
internal sealed class SolveCommand : Command
{
    public SolveCommand(SteppingFlags stepping)
        : base("solve", "Runs one deterministic solve, and prints its error and its time as JSON.")
    {
        var elements = Flag.Create(
                "--elements",
                "The number of elements in all.",
                "a square number from 1 to 1048576",
                (string text, out int count) =>
                    int.TryParse(text, out count) && count is > 0 and <= 1 << 20 && Math.Sqrt(count) % 1 == 0
            )
            .OrElse(null);
        var degree = SolveFlags.Degree();
        var amplitude = Flag.Number(
            "--amplitude",
            "The wave's amplitude A.",
            "between -1 and 1, for a positive pressure",
            a => Math.Abs(a) < 1
        );
        var frequency = Flag.Number("--frequency", "The wave's frequency f.", "a finite number", _ => true);
        var viscosity = Flag.Number(
            "--viscosity",
            $"The viscosity {Symbols.Or("μ", "mu")}.",
            "zero or more",
            mu => mu >= 0,
            ManufacturedFlow.DefaultViscosity
        );
        var threads = SolveFlags.Threads();
        var repeat = Flag.Integer("--repeat", "How often to solve. The time is the median.", 1, 100_000, 1);
        Array.ForEach<Option>([elements, degree, amplitude, frequency, viscosity, threads, repeat], Options.Add);
        SetAction(flags =>
            Run(
                stepping.Read(flags),
                stepping
                    .Read(flags)
                    .Discretize(
                        ManufacturedFlow.Square((int)Math.Sqrt(flags.GetValue(elements))),
                        flags.GetValue(degree)
                    ),
                new(flags.GetValue(amplitude), flags.GetValue(frequency), flags.GetValue(viscosity)),
                new() { EndTime = ManufacturedFlow.EndTime, Threads = flags.GetValue(threads) },
                flags.GetValue(repeat)
            )
        );
    }

    private static void Run(
        TimeStepping stepping,
        Discretization uniform,
        ManufacturedFlow flow,
        SolveOptions options,
        int repeat
    )
    {
        var (discretization, adaptSeconds) = stepping.StandIn(uniform, SmoothModel.Pilots(flow), options);
        var solver = new FlowSolver(discretization);
        var solution = solver.Solve(flow.Problem, options);
        List<double> times = [solution.SteppingTime.TotalSeconds];
        while (times.Count < repeat)
        {
            times.Add(solver.Solve(flow.Problem, options).SteppingTime.TotalSeconds);
        }

        double seconds = MathNet.Numerics.Statistics.Statistics.Median(times);
        JsonLine.Print(
            ("l2Error", flow.Error(solution)),
            ("steps", solution.Steps),
            ("seconds", seconds),
            ("nanosecondsPerNodeStage", 1e9 * seconds / solution.NodeStages),
            ("adaptSeconds", adaptSeconds)
        );
    }
}
