using System.Diagnostics.CodeAnalysis;
using HpMlmc.Galerkin;

namespace HpMlmc.Flow;

/// <summary>Reads the degrees of adapted levels, or solves the pilots and chooses them.</summary>
internal static class AdaptedDegrees
{
    /// <summary>[level][element]</summary>
    [RequiresDynamicCode(FlowSolver.NeedsJit)]
    public static int[][] Find(
        Discretization coarsest,
        FlowProblem[] pilots,
        SolveOptions options,
        Adaptation adaptation,
        CancellationToken cancellationToken
    )
    {
        if (pilots.Length == 0 || pilots.Any(pilot => pilot?.InitialState is null || pilot.Gas is null))
        {
            throw new ArgumentException("Adapted levels need at least one pilot, and no part of one may be null.");
        }

        options.Check();
        adaptation = adaptation.For(options);
        var file = adaptation.Directory is null ? null : new LevelFile(coarsest, pilots, options, adaptation);
        if (file?.Read() is { } kept)
        {
            return kept;
        }

        var grid = coarsest.WithDegrees(_ => adaptation.PilotDegree);
        double[][] weights = Focus.Weights(grid, adaptation);
        var survey = new PilotSurvey(grid, pilots, options, cancellationToken);
        var choice = new DegreeChoice(coarsest, survey, weights, isSteady: options.Settling is not null);
        var edge = Focus.AtEdges(grid, pilots[0]);
        var least = coarsest.Degrees.Select(
            (degree, element) => edge.Contains(element) ? Math.Min(degree, grid.Degree) : 0
        );
        int[][] levels = [.. choice.Levels(least, adaptation.ErrorFactor).Take(DegreeChoice.MostLevels)];
        file?.Write(levels);
        return levels;
    }
}
