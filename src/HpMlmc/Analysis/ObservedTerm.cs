using HpMlmc.ErrorModel;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis;

/// <summary>A group's term of one statistic, from each design that it has samples of.</summary>
internal sealed class ObservedTerm
{
    private readonly ITelescopingSum _sum;
    private readonly GroupState _group;
    private readonly SortedList<int, TermEstimate> _estimates = [];

    public ObservedTerm(ITelescopingSum sum, GroupState group)
    {
        (_sum, _group) = (sum, group);
        if (sum.Seen(group) is { } seen)
        {
            Samples = seen;
            return;
        }

        var single = sum.SingleScatter(group);
        foreach ((int design, _) in group.Counts.Each())
        {
            if (group.Sets[design].Estimate(sum, group, single) is { } estimate)
            {
                _estimates[design] = estimate;
            }
        }

        var designs = Enumerable.Range(0, group.Counts.DesignCount);
        var counts = SampleCounts.Of(_estimates.Keys.Select(design => (design, group.Counts[design])));
        Samples = new(counts, single)
        {
            Level = group.Group.Level,
            Borrowed = group.Borrowed,
            Unusable = group.Unusable.Plus(group.Counts.Minus(counts)),
            IsTied = sum.Moments(group).IsTied,
            IsFlat = sum.IsFlat(group),
            LooksLikeIndicator = sum.LooksLikeIndicator(group),
            JumpSize = sum.JumpSize,
            Designs = [.. designs.Select(id => _estimates.GetValueOrDefault(id)?.Error)],
        };
    }

    public TermSamples Samples { get; }

    public IReadOnlyDictionary<int, TermEstimate> Estimates => _estimates;

    /// <summary>Blends the designs' estimates, so that no sample is lost when a group changes its design.</summary>
    public double[] Estimate(double[] shares)
    {
        (double[]? term, double blended) = (null, 0);
        foreach ((int design, var estimate) in _estimates.Where(one => shares[one.Key] > 0))
        {
            double[] values = estimate.Values();
            blended += shares[design];
            for (int i = 0; i < term?.Length; i++)
            {
                values[i] += (1 - (shares[design] / blended)) * (term[i] - values[i]);
            }

            term = values;
        }

        // Samples that are too few for their design still give a value, though no error.
        return term ?? _sum.Term(_group, _group.Pooled);
    }
}
