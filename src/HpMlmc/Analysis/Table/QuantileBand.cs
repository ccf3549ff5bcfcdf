using HpMlmc.ErrorModel;

namespace HpMlmc.Analysis.Table;

/// <summary>A quantile, with the sampling error of the distribution function there.</summary>
internal sealed class QuantileBand
{
    private readonly QuantityTable _table;
    private readonly double _probability;
    private readonly SumEstimate _function;

    public QuantileBand(QuantityTable table, double probability, double tail)
    {
        (_table, _probability, Tail) = (table, probability, tail);
        double guess = table.Sorted.Quantile(probability, table.Sorted.EqualShares);
        _function = table.EstimateOnFinest(table.UpTo(guess));
        Value = Shifted(0);
    }

    public double Value { get; }

    /// <summary>The standard error of the distribution function at the quantile.</summary>
    public double FunctionError => _function.Error.Statistical;

    /// <summary>The probability of the tail, in which there must be enough samples.</summary>
    public double Tail { get; }

    /// <summary>Whether the samples have seen enough of the tail to bound the quantile.</summary>
    public bool IsResolved => TotalError.StandardErrors * FunctionError < Tail;

    /// <summary>The quantile at a probability that is larger by some amount.</summary>
    public double Shifted(double probability) => _table.Sorted.Quantile(_probability + probability, _function.Shares);

    /// <summary>The quantile that the levels from 0 to this one give.</summary>
    public double OnLevel(int level) => _table.Sorted.Quantile(_probability, [.. _function.Shares.Take(level + 1)]);

    /// <summary>
    /// A statistic's target, and the target that the tail has enough samples. With hardly any beyond the quantile, the
    /// error that they suggest for it means nothing.
    /// </summary>
    public IEnumerable<AccuracyTarget> With(AccuracyTarget? target, string name) =>
        target is null ? [] : [target, _table.Target(name, _function, Tuning.LinearRange * Tail)!];

    /// <summary>A statistic's estimate, with an infinite error while the tail has too few samples.</summary>
    public StatisticEstimate Guarded(StatisticEstimate estimate, IEnumerable<AccuracyTarget> targets) =>
        estimate with
        {
            StatisticalError = IsResolved ? estimate.StatisticalError : double.PositiveInfinity,
            Interval = IsResolved ? estimate.Interval : ConfidenceInterval.Around(estimate.Value, null),
            Converged = IsResolved && estimate.Converged && targets.All(target => target.IsMet),
        };
}
