using System.CommandLine;
using HpMlmc.Galerkin;
using HpMlmc.Samples;

namespace Airfoil;

/// <summary>One steady solve from the free stream, with its coefficients.</summary>
internal sealed class SolveCommand : Command
{
    public SolveCommand(SteppingFlags stepping)
        : base("solve", "Runs one steady solve, and prints its drag and lift as JSON.")
    {
        var level = Flag.Integer("--level", "The level, where 0 is the coarsest.", 0, AirfoilModel.Levels - 1);
        var mach = Flag.Positive("--mach", "The Mach number.", 0.5);
        var angle = Flag.Number("--angle", "The angle of attack in degrees.", "a number", _ => true, 0);
        var thickness = Flag.Positive("--thickness", "The thickness over the chord.", AirfoilMesh.Thickness);
        var maxSteps = Flag.Integer(
            "--max-steps",
            "The steps after which the solve gives up.",
            1,
            int.MaxValue,
            AirfoilModel.MaxSteps
        );
        var threads = SolveFlags.Threads();
        Array.ForEach<Option>([level, mach, angle, thickness, maxSteps, threads], Options.Add);
        SetAction(flags =>
        {
            var timeStepping = stepping.Read(flags);
            var options = SolveOptions.Until(AirfoilModel.Settling(timeStepping)) with
            {
                Threads = flags.GetValue(threads),
            };
            var (grid, adaptSeconds) = timeStepping.StandIn(
                AirfoilModel.Hierarchy(timeStepping)[flags.GetValue(level)],
                AirfoilModel.Pilots((flags.GetValue(mach), flags.GetValue(angle), flags.GetValue(thickness))),
                options
            );
            var solution = new FlowSolver(grid).Solve(
                AirfoilFlow.Problem(flags.GetValue(mach), flags.GetValue(angle), flags.GetValue(thickness)),
                SolveOptions.Until(
                    AirfoilModel.Settling(timeStepping) with
                    {
                        MaxSteps = flags.GetValue(maxSteps),
                    }
                ) with
                {
                    Threads = options.Threads,
                }
            );
            var wall = solution.CoefficientsOf(AirfoilMesh.Wall);
            JsonLine.Print(
                ("drag", wall.Drag),
                ("pressureDrag", wall.PressureDrag),
                ("lift", wall.Lift),
                ("settled", solution.Settled),
                ("steps", solution.Steps),
                ("seconds", solution.SteppingTime.TotalSeconds),
                ("adaptSeconds", adaptSeconds)
            );
        });
    }
}
