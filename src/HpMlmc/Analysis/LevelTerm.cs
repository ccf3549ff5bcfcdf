using HpMlmc.Analysis.Fitting;
using HpMlmc.ErrorModel;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis;

/// <summary>One level's term of a statistic, from each kind of sample that the level has.</summary>
internal sealed class LevelTerm
{
    private readonly ITelescopingSum _sum;
    private readonly LevelState _level;
    private readonly FieldMoments? _replicated;
    private readonly FittedTerm? _fitted;

    public LevelTerm(ITelescopingSum sum, LevelState level)
    {
        (_sum, _level, _replicated) = (sum, level, OfReplicates(sum, level));
        _fitted =
            level.Fit is { } points && sum.Fit(level, points) is { Scatter.IsUsable: true } fitted ? fitted : null;
        var weights = sum.Space(level).Weights.AsSpan();
        var single = sum.SingleScatter(level);
        Samples = new LevelSamples(_fitted is null ? level.Counts with { FitPoints = 0 } : level.Counts, single)
        {
            IsTied = sum.IsTied(level),
            IsFlat = sum.IsFlat(level),
            LooksLikeIndicator = sum.LooksLikeIndicator(level),
            JumpSize = sum.JumpSize,
            Fit = _fitted?.Scatter.Beside(single.Variance),
            Replicate =
                _replicated is null || single.Variance == 0
                    ? new Scatter(0)
                    : new Scatter(
                        _replicated.Variance(weights),
                        Scatter.NormalKurtosis + _replicated.ExcessKurtosis(weights)
                    ),
        };
    }

    public LevelSamples Samples { get; }

    /// <summary>The moments of the replicates' estimates, which are independent of each other.</summary>
    public static FieldMoments? OfReplicates(ITelescopingSum sum, LevelState level)
    {
        if (level.Replicates is null)
        {
            return null;
        }

        double[] values = new double[sum.Space(level).Length];
        var moments = new FieldMoments(values.Length);
        foreach (var replicate in level.Replicates.Blocks)
        {
            sum.ReplicateTerm(level, replicate, values);
            moments.Add(values);
        }

        return moments;
    }

    /// <summary>
    /// Blends the estimates of all kinds, so that no sample is lost when a level changes its sampling.
    /// </summary>
    public double[] Estimate(LevelError error)
    {
        double[] term = new double[_sum.Space(_level).Length];
        double plainShare = error.PlainShare;
        if (plainShare > 0 && _level.Plain is { } plain)
        {
            _sum.Term(_level, plain, term);
        }

        Blend(term, plainShare, _replicated is null ? [] : _replicated.Mean);
        Blend(term, 1 - error.FitShare, _fitted?.Values.Value);
        return term;
    }

    private static void Blend(Span<double> term, double share, ReadOnlySpan<double> other)
    {
        for (int i = 0; i < other.Length; i++)
        {
            term[i] = other[i] + (share * (term[i] - other[i]));
        }
    }
}
