using System.CommandLine;
using HpMlmc.Galerkin;
using HpMlmc.Samples;

namespace ShockTube;

/// <summary>One solve with the diaphragm in the middle, beside the exact solution.</summary>
internal sealed class SolveCommand : Command
{
    private const double Diaphragm = 0.5;
    private const int Points = 4000;

    public SolveCommand(SteppingFlags stepping)
        : base("solve", "Runs one deterministic solve, and prints how near its density is to the exact one as JSON.")
    {
        var elements = Flag.Integer("--elements", "The elements along the tube.", 1, 100_000);
        var degree = SolveFlags.Degree();
        Array.ForEach<Option>([elements, degree, stepping.Adapt], Options.Add);
        SetAction(flags =>
        {
            var (timeStepping, options) = (stepping.Read(flags), new SolveOptions { EndTime = SodProblem.EndTime });
            var (tube, adaptSeconds) = timeStepping.StandIn(
                TubeModel.Discretize(flags.GetValue(elements), flags.GetValue(degree), timeStepping),
                [SodProblem.Problem(TubeModel.Leftmost), SodProblem.Problem(TubeModel.Rightmost)],
                options
            );
            var solution = new FlowSolver(tube).Solve(SodProblem.Problem(Diaphragm), options);
            double[] places = [.. Enumerable.Range(0, Points).Select(i => (i + 0.5) / Points)];
            double[] densities = Array.ConvertAll(places, x => solution.At(new(x, 0.5)).Density);
            var errors = places.Zip(densities, (x, density) => Math.Abs(density - SodProblem.Density(x - Diaphragm)));
            JsonLine.Print(
                ("l1Error", errors.Average()),
                ("totalVariation", densities.Zip(densities[1..], (left, right) => Math.Abs(right - left)).Sum()),
                ("leastDensity", densities.Min()),
                ("greatestDensity", densities.Max()),
                ("steps", solution.Steps),
                ("seconds", solution.SteppingTime.TotalSeconds),
                ("adaptSeconds", adaptSeconds)
            );
        });
    }
}
