using HpMlmc.Models;
using HpMlmc.Planning;
using HpMlmc.Sampling;

namespace HpMlmc.Designs.Fit;

/// <summary>
/// Tries a polynomial on the levels that would otherwise need many samples. Only a fit can show what it gains, so each
/// trial is kept small beside what it may save. The allocator buys the rest where it has paid.
/// </summary>
internal sealed class FitTrial(Standing standing, int inputs, Func<Group, int> capacity)
{
    private const int Id = PolynomialDesign.Number;

    // The first trial takes so many points for each term of a linear polynomial in a few inputs, and each later one so
    // many times the last. A term must need so many times a trial's points without it. A fit that fails two trials is
    // given up.
    private const int Growth = Tuning.Growth;

    /// <summary>The next trials, given the samples that each term would otherwise end with.</summary>
    public Purchase Next(IReadOnlyList<double> totals)
    {
        double first = Growth * (Math.Min(inputs, Tuning.EnoughSamples) + 1);
        SampleCounts Target(TermCost term, int l) =>
            standing.TargetOf(l, term.Counts.With(Id, new(Points(l, totals[l], first))));
        return new([.. standing.Terms.Select(Target).Select(target => new Allocation(target))]);
    }

    /// <summary>
    /// The points that even a perfect fit needs, since an event may lie between them. The base is the cheapest place to
    /// find one, and the error model then expects it on all levels.
    /// </summary>
    public static double FewestPoints(Goal goal, int term)
    {
        var seen = goal.Terms[term];
        double points =
            (term == 0 ? Tuning.BaseCaution : 1) * Math.Sqrt(FitPoints.RareValue(seen.Single)) / goal.Allowed.Sampling;

        // Other solves count too. But a warm-up that has met nothing is no reason to look no further.
        double warmUp = term == 0 ? Math.Min(FitPoints.MostJoined, seen.Counts.Total - seen.Counts[Id].Total) : 0;
        return Math.Max(points - (seen.Of(Id)?.Given ?? 0), Math.Min(points, warmUp / 2));
    }

    /// <summary>The fit points that a level should have next, or 0 to leave it as it is.</summary>
    private double Points(int l, double total, double first)
    {
        var level = standing.Terms[l];
        (double has, double needed) = (level.Sampled[Id].Points, total - level.Samples);
        Goal[] open =
        [
            .. standing.Goals.Where(goal => !goal.IsSampled && !goal.IsFitted && IsPromising(goal, l, first, total)),
        ];
        if (open.Length == 0)
        {
            return 0;
        }

        // A fit takes the warm-up too, so a few points of its own show what it gains.
        double warm = level.Samples - has <= FitPoints.MostJoined ? level.Samples - has : 0;
        double least = Math.Min(first, Math.Max(Tuning.FewSamples, first - warm));
        double fewest = Math.Max(least, open.Max(goal => FewestPoints(goal, l)) - (has > 0 ? 0 : warm));
        if (!(fewest <= Math.Min(capacity(level.Group), needed / 2)))
        {
            return 0;
        }

        // To save iterations, a trial takes all the points that the fit will need at least, as far as they cost no more
        // than the run has spent so far.
        double hoped = Math.Max(Growth * has, Math.Min(fewest, standing.Work / level.Work));
        double points = Math.Floor(Math.Min(Math.Min(hoped, needed / (2 * Growth)), capacity(level.Group)));
        return has >= least ? (points >= 2 * has ? points : 0)
            : needed >= Growth * least ? Math.Max(points, least)
            : 0;
    }

    private static bool IsPromising(Goal goal, int l, double first, double total)
    {
        // What jumps on one level does so on all.
        bool jumps = goal.Terms.Any(level =>
            level is { IsRough: true, Single.HasEvents: true } && level.Counts[Id].Points >= Growth * first
        );

        // A warm-up can look calm by chance, so the first trial does not wait for the level to show its variance.
        return !jumps
            && !(goal.Terms[l].IsRough && goal.Terms[l].Counts[Id].Points >= Growth * Growth * first)
            && (goal.Terms[l].Counts[Id].Points < first || goal.Errors()[l].ShowsItsVariance(total));
    }
}
