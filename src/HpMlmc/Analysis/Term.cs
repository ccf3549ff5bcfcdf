namespace HpMlmc.Analysis;

/// <summary>A step by which the sum goes on from a level, with the weights of its coarse values or else 1.</summary>
internal sealed record Link(GroupState Samples, double[]? Weights = null);

/// <summary>A group's place in the weighted sum that estimates a statistic.</summary>
/// <param name="Samples">The group's samples.</param>
/// <param name="Weights">What its values of each quantity are multiplied by, or null for 1.</param>
/// <param name="IsLeftOut">Whether it is not part of the sum, and only shows how the corrections decay.</param>
internal sealed record Term(GroupState Samples, double[]? Weights = null, bool IsLeftOut = false)
{
    public int Level => Samples.Group.Level;

    /// <summary>Whether it is not a plain difference of two levels, or a level as it is.</summary>
    public bool IsWeighted => Weights is not null || Samples.Group.IsWeighted;

    public double Weight(int quantity) => Weights?[quantity] ?? 1;

    /// <summary>
    /// One term for each level, by following the links down from the finest level with samples. Each link takes away
    /// its weighted coarse values, which the next adds again. So any chain of links has the finest level's mean.
    /// </summary>
    public static Term[] Chain(IReadOnlyList<GroupState> corrections, Func<int, Link> linkFrom)
    {
        Term[] terms = [.. corrections.Select(correction => new Term(correction))];
        double[]? weights = null;
        int level = corrections.TakeWhile(one => one.Samples > 0).Count() - 1;
        while (level >= 0)
        {
            var link = linkFrom(level);
            int below = link.Samples.Group.Coarse ?? -1;
            for (int skipped = below + 1; skipped <= level; skipped++)
            {
                terms[skipped] = new(corrections[skipped], weights, IsLeftOut: true);
            }

            terms[below < 0 ? 0 : level] = new(link.Samples, weights);
            weights = link.Weights?.Select((own, quantity) => own * (weights?[quantity] ?? 1)).ToArray() ?? weights;
            level = below;
        }

        return terms;
    }
}
