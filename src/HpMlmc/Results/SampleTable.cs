namespace HpMlmc;

/// <summary>The samples that a run has kept. They answer further questions with no new solve.</summary>
/// <remarks>
/// The samples of a level above 0 are corrections, and those of level 0 are coarse, so a histogram of the rows is not
/// the quantity's distribution. Ask <see cref="Estimate"/> for that.
/// </remarks>
public abstract class SampleTable
{
    private protected SampleTable() { }

    /// <summary>The names of the quantities whose values are kept.</summary>
    public abstract IReadOnlyList<string> Quantities { get; }

    /// <summary>The samples by level, replicate and index. Skipped ones are absent.</summary>
    public abstract IEnumerable<KeptSample> Samples { get; }

    /// <summary>
    /// The solves that automatic sampling has placed for a fit or a search. They are no part of <see cref="Samples"/>.
    /// A weight is the probability that a solve stands for among those of its level.
    /// </summary>
    public abstract IEnumerable<KeptSample> Placed { get; }

    /// <summary>Estimates a statistic from these samples.</summary>
    /// <param name="statistic">
    /// A probability, a quantile or a CVaR, of the first scalar quantity unless it names one. A tolerance is only
    /// compared with the error.
    /// </param>
    /// <exception cref="ArgumentException">The statistic is of another kind, or suits no quantity.</exception>
    public abstract StatisticEstimate Estimate(Statistic statistic);
}
