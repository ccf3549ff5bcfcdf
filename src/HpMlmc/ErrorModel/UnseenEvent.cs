namespace HpMlmc.ErrorModel;

/// <summary>
/// A rare event that a level's samples may have missed, such as fine and coarse falling on two sides of a jump.
/// Another level's scatter suggests how large and how frequent it would be.
/// </summary>
/// <param name="Chance">The probability that there is such an event.</param>
/// <param name="Variance">What it would add to the variance that the level shows.</param>
/// <param name="Rate">The share of the level's samples that it is expected in.</param>
/// <param name="MissedBelow">How often the samples of the levels in between should have met it.</param>
internal readonly record struct UnseenEvent(double Chance, double Variance, double Rate, double MissedBelow)
{
    /// <summary>An event that M samples have not met may still have a rate of up to 3/M.</summary>
    public const double RuleOfThree = 3;

    // Before any sample, an event of a known size may have an indicator's greatest variance on levels 0 and 1.
    private const double AnyRate = 0.25;

    /// <summary>The events that the other levels suggest for a level, once they have some totals of samples.</summary>
    public static IEnumerable<UnseenEvent> On(
        IReadOnlyList<TermSamples> levels,
        IReadOnlyList<double> totals,
        Refinement refinement,
        int level
    )
    {
        if (levels[level].JumpSize is { } size)
        {
            yield return OfKnownSize(size, totals, refinement, level);
        }

        int[] all = [.. Enumerable.Range(0, levels.Count)];

        // Exact ties are what a jump looks like between its events, so its size is then the nearest scatter, smooth or
        // not.
        int nearest = all.Where(l => levels[level].IsTied && levels[l].Single.Variance > 0)
            .OrderBy(l => l < level ? level - l : l)
            .FirstOrDefault(-1);
        foreach (int source in all.Where(l => l < level || l == nearest))
        {
            var seen = source == nearest ? levels[source].Single : levels[source].Rough;
            (double variance, double rate, double missed) = (seen.Variance, 1 / seen.Tails, 0);

            // A jump reaches the levels above the base only if the base has it too.
            if (levels[source].IsLeftOut && !levels[level].IsLeftOut)
            {
                variance = Math.Min(variance, levels[0].Rough.Variance);
            }

            // If coarse levels were left out, term 0 is the base's own value. It includes the corrections up to the
            // base, so an event that it suggests does not shrink over those levels.
            for (int l = source + 1; l <= level; l++)
            {
                if (source > 0 || l == level || !levels[l].IsLeftOut)
                {
                    variance *= VarianceRatio(levels, source, refinement.Ratio(l));
                    rate *= refinement.Ratio(l);
                    missed += l < level ? rate * totals[l] : 0;
                }
            }

            if (variance > levels[level].Rough.Variance)
            {
                // The chance of an event is the share of the source's kurtosis that rare values make, less the share
                // that this level shows already. A jump in the quantity itself need not raise the kurtosis of level 0,
                // so an event that level 0 suggests keeps a least chance.
                double least = source == 0 ? Math.Min(levels[0].JumpChance, TermSamples.LeastJumpChance) : 0;
                double prior = source == nearest ? 1 : Math.Max(seen.RareShare - levels[level].RoughRareShare, least);

                // This is Bayes's rule. With an exponential prior on the rate, the levels in between miss a real event
                // with the chance 1/(1 + missed).
                double chance = prior / (1 + ((1 - prior) * missed));
                yield return new(chance, variance - levels[level].Rough.Variance, rate, missed);
            }
        }
    }

    /// <summary>
    /// By how much the variance is expected to fall a level from a given one on: as it last did, or with the share of
    /// samples that meet a jump. Level 0 is no correction, and so shows no ratio. Nor does a level that shows no rare
    /// events where the next one does, since something else has drowned them.
    /// </summary>
    public static double VarianceRatio(IReadOnlyList<TermSamples> levels, int from, double jumpRatio) =>
        from >= 2
        && levels[from - 1].Single.Variance > 0
        && (levels[from - 1].Single.HasEvents || !levels[from].Single.HasEvents)
            ? Math.Clamp(
                levels[from].Single.Variance / levels[from - 1].Single.Variance,
                Math.Pow(jumpRatio, 2 * Tuning.BelievedOrder),
                Math.Sqrt(jumpRatio)
            )
            : jumpRatio;

    /// <summary>
    /// The variance that the event is expected to add, given that so many samples have not met it. For many samples
    /// this is that of a few more samples, which do meet it.
    /// </summary>
    public double VarianceAfter(double samples) =>
        Chance * Variance / (1 + ((MissedBelow + (Rate * samples)) / RuleOfThree));

    /// <summary>
    /// A jump that surely can happen, even if no level has met it. Level 0 may be too coarse to say anything of it, so
    /// only from level 1 on does it grow rarer.
    /// </summary>
    private static UnseenEvent OfKnownSize(double size, IReadOnlyList<double> totals, Refinement refinement, int level)
    {
        (double rate, double missed) = (AnyRate, 0);
        for (int l = 1; l < level; l++)
        {
            missed += rate * totals[l];
            rate *= refinement.Ratio(l + 1);
        }

        return new(1, size * size * rate, rate, missed);
    }
}
