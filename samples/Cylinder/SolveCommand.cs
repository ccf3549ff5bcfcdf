using System.CommandLine;
using HpMlmc.Galerkin;
using HpMlmc.Samples;

namespace Cylinder;

/// <summary>One solve, with its Strouhal number and its mean drag.</summary>
internal sealed class SolveCommand : Command
{
    public SolveCommand(Option<double> endTime, SteppingFlags stepping)
        : base("solve", "Runs one deterministic solve, and prints its Strouhal number and its mean drag as JSON.")
    {
        var level = Flag.Integer("--level", "The level, where 0 is the coarsest.", 0, CylinderModel.Levels - 1);
        var reynolds = Flag.Positive("--reynolds", "The Reynolds number.", 100);
        var threads = SolveFlags.Threads();
        Array.ForEach<Option>([level, reynolds, threads], Options.Add);
        SetAction(flags =>
        {
            var timeStepping = stepping.Read(flags);
            var options = CylinderFlow.Options(flags.GetValue(endTime)) with { Threads = flags.GetValue(threads) };
            var (grid, adaptSeconds) = timeStepping.StandIn(
                CylinderModel.Level(timeStepping, flags.GetValue(level)),
                CylinderModel.Pilots(flags.GetValue(reynolds)),
                options
            );
            var flow = new FlowSolver(grid).Solve(CylinderFlow.Problem(flags.GetValue(reynolds)), options);
            JsonLine.Print(
                ("strouhal", MainFrequency.Of([.. CylinderFlow.Lift(flow)], flow.SampleTimes[1] - flow.SampleTimes[0])),
                ("drag", 2 * flow.ForceSeries(CylinderFlow.Wall).Average(force => force.X1)),
                ("steps", flow.Steps),
                ("seconds", flow.SteppingTime.TotalSeconds),
                ("adaptSeconds", adaptSeconds)
            );
        });
    }
}
