using System.CommandLine;
using HpMlmc.Galerkin;
using HpMlmc.Samples;

namespace OpenCavity;

/// <summary>One deterministic solve, with the statistics of its probe.</summary>
internal sealed class SolveCommand : Command
{
    public SolveCommand(Option<double> endTime, SteppingFlags stepping)
        : base("solve", "Runs one deterministic solve, and prints the statistics of the probe's pressure as JSON.")
    {
        var elements = Flag.Choice("--elements", "The mesh.", [.. CavityMesh.Sizes.Select(size => ($"{size}", size))])
            .OrElse(null);
        var degree = SolveFlags.Degree();
        var thickness = Flag.Positive("--delta99", "The boundary layer's thickness at the lip.");
        var pressure = Flag.Positive("--pressure", "The free stream's pressure.");
        var threads = SolveFlags.Threads();
        Array.ForEach<Option>([elements, degree, thickness, pressure, threads], Options.Add);
        SetAction(flags =>
        {
            var flow = new CavityFlow(flags.GetValue(endTime));
            var (timeStepping, input) = (stepping.Read(flags), (flags.GetValue(thickness), flags.GetValue(pressure)));
            var (level, adaptSeconds) = timeStepping.StandIn(
                timeStepping.Discretize(CavityMesh.Create(flags.GetValue(elements)), flags.GetValue(degree)),
                CavityModel.Pilots(input),
                CavityModel.PilotOptions(flow) with
                {
                    Threads = flags.GetValue(threads),
                }
            );
            var solution = new FlowSolver(level).Solve(
                CavityFlow.Problem(flags.GetValue(thickness), flags.GetValue(pressure)),
                flow.Options with
                {
                    Threads = flags.GetValue(threads),
                }
            );
            var (mean, rms, spectrum) = flow.Analyse(solution);
            JsonLine.Print(
                ("meanPressure", mean),
                ("rmsPressure", rms),
                ("peakFrequency", spectrum.PeakFrequency),
                ("peakAmplitude", spectrum.PeakAmplitude),
                ("steps", solution.Steps),
                ("seconds", solution.SteppingTime.TotalSeconds),
                ("adaptSeconds", adaptSeconds)
            );
        });
    }
}
