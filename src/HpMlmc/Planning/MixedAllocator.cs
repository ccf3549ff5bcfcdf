using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>Shares samples among the terms and the designs. A term takes a design only where that saves work.</summary>
internal sealed class MixedAllocator : IAllocator
{
    public IReadOnlyList<Allocation> Allocate(Standing standing, IReadOnlyList<double> zeta)
    {
        SampleCounts[] Targets(Func<int, double> zetaOf) =>
            [.. Search(standing, zetaOf).Select((counts, term) => standing.TargetOf(term, counts))];
        bool Adds(SampleCounts[] targets) => !targets.SequenceEqual(standing.Terms.Select(term => term.Sampled));

        var (estimated, lower) = (Targets(_ => 0), Targets(_ => 1));

        // The budget was checked against the estimate, so no term may go beyond it.
        SampleCounts[] chosen =
        [
            .. Targets(term => zeta[term]).Zip(estimated, (bold, most) => bold.Total <= most.Total ? bold : most),
        ];
        chosen = Adds(chosen) ? chosen : estimated;

        // Between models that are no meshes, the events that a term may have missed are a rough guess. So its samples
        // come in steps, each for half the work so far, and may soon correct that guess.
        bool isWeighted = standing.Terms.Any(term => term.Group.IsWeighted);
        foreach ((int term, var cost) in standing.Terms.Index().Where(_ => isWeighted))
        {
            double step = cost.Samples + Math.Max(cost.Samples, standing.Work / 2 / cost.Work);
            if (cost.SamplesAt(chosen[term]) > Tuning.Slack * step)
            {
                chosen[term] = standing.AtLeast(term, (long)step);
            }
        }

        // A fit may gain far more than is foretold, once it has found its terms. So it at most doubles its solves.
        foreach ((int term, var cost) in standing.Terms.Index().Where(_ => standing.Goals.Any(goal => goal.IsFitted)))
        {
            var (design, seen) = (
                standing.Placing!,
                standing
                    .Goals.Where(goal => goal.IsFitted)
                    .MaxBy(goal => goal.StatisticalError / goal.Allowed.Sampling)!
                    .Terms[term]
                    .Fit!.Size
            );
            double has = cost.Sampled[design.Id].Points;
            double step = Math.Ceiling(Math.Max(seen.Points, Tuning.SideShare * standing.Work / cost.Work));
            double most = Math.Max(has, Math.Min(has + step, design.Capacity(cost.Group)));
            chosen[term] = chosen[term].With(design.Id, new(Math.Min(chosen[term][design.Id].Points, most)));
        }

        // Skipped samples can leave an error above its forecast.
        if (!Adds(chosen) && standing.Goals.FirstOrDefault(goal => !goal.IsSampled)?.NoisiestTerm() is { } noisiest)
        {
            chosen[noisiest] = standing.AtLeast(noisiest, 2 * standing.Terms[noisiest].Samples);
        }

        Allocation Of(TermCost cost, int term)
        {
            long most = (long)cost.SamplesAt(estimated[term]);
            long least = (long)Math.Min(cost.SamplesAt(lower[term]), cost.SamplesAt(chosen[term]));
            return new(chosen[term], new SampleSize { Estimated = most, LowerBound = Math.Min(least, most) });
        }

        return [.. standing.Terms.Select(Of)];
    }

    public double[] Project(Standing standing) => [.. Search(standing, _ => 0).Select(counts => counts.Total)];

    /// <summary>Meets the goals in turn, the farthest first, since its samples mostly serve the others too.</summary>
    private static SampleCounts[] Search(Standing standing, Func<int, double> zeta)
    {
        SampleCounts[] least = [.. standing.Terms.Select(term => term.Counts)];
        foreach (var goal in standing.Goals.OrderByDescending(goal => goal.StatisticalError / goal.Allowed.Sampling))
        {
            least = [.. least.Zip(goal.Terms, (counts, term) => counts.Minus(term.Unusable))];
            SampleCounts[] Find(Forecast[] forecasts) =>
                goal.IsSampled
                    ? least
                    : new CountSearch(goal.IsFitted ? [standing.Placing!] : standing.Designs, forecasts, least).Find();

            // Samples of one term also rule out rare events in the next, which a second search can count on.
            var first = Find(Forecast.Of(standing, goal, least, zeta));
            var second = Forecast.Of(standing, goal, first, zeta);
            least[0] = standing.Designs.Aggregate(least[0], (counts, design) =>
                design.LeastOnBase(goal, second[0], counts, first[0])
            );
            least = [.. Find(second).Zip(goal.Terms, (counts, term) => counts.Plus(term.Unusable))];
        }

        return least;
    }
}
