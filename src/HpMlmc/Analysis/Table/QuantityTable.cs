using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;

namespace HpMlmc.Analysis.Table;

/// <summary>The kept samples of one quantity, and the steps that the statistics which rest on them share.</summary>
internal sealed class QuantityTable(Study study, GroupState[] levels, BiasAssumptions assumptions, QuantityState state)
    : IScalarLaw
{
    public Study Study => study;

    public IReadOnlyList<GroupState> Levels => levels;

    public int Quantity => state.Index;

    public double ValueSize => state.ValueSize;

    /// <summary>The share of each level's samples that was skipped, summed.</summary>
    public double SkippedShare => state.Reached.Sum(level => (double)level.Skipped / (level.Samples + level.Skipped));

    public SortedValues Sorted => field ??= new SortedValues(levels, Quantity);

    public ThresholdCrossingBias Crossing => field ??= new ThresholdCrossingBias(this);

    public double Resolution => levels.Length > 0 ? 1.0 / levels[0].Samples : 1;

    public double Quantile(double probability) => Sorted.Quantile(probability, Sorted.EqualShares);

    public bool IsAtom(double value) => Sorted.IsAtom(value);

    public ITableStatistic UpTo(string name, double value, Tolerance? tolerance) =>
        new ProbabilityStatistic(this, StatisticKind.Distribution, name, value, tolerance);

    /// <inheritdoc cref="QuantityState.IsRounding"/>
    public bool IsRounding(double variance) => state.IsRounding(variance);

    public SumEstimate Estimate(TableSum sum) => new(sum, Terms, assumptions);

    /// <summary>An estimate that ignores the bias, for a figure that only serves to compute others.</summary>
    public SumEstimate EstimateOnFinest(TableSum sum) => new(sum, Terms, assumptions.WithFinestAsTruth());

    /// <summary>What each level adds to a figure, given the figure by the levels up to each.</summary>
    public double[] Increments(Func<int, double> upTo)
    {
        double[] partial = [.. levels.Select((_, level) => upTo(level))];
        return [.. partial.Select((value, level) => value - (level > 0 ? partial[level - 1] : 0))];
    }

    /// <summary>A function of the quantity's value, as a function of one side of a sample's row.</summary>
    public SideFunction OfValue(Func<double, double> function) =>
        (row, side) => function(side[row.Values(Quantity)!.Value]);

    /// <summary>The indicator that the quantity is greater than a threshold.</summary>
    public TableSum Above(double threshold) => Indicator(threshold, upTo: 0);

    /// <summary>The indicator that it is not.</summary>
    public TableSum UpTo(double threshold) => Indicator(threshold, upTo: 1);

    /// <summary>The target on a statistic, or null if it has no tolerance.</summary>
    public AccuracyTarget? Target(string name, SumEstimate estimate, Tolerance? tolerance) =>
        tolerance is null ? null : state.Target(name, estimate, tolerance);

    private Term[] Terms => [.. levels.Select(level => new Term(level))];

    // A value that is within its rounding of the threshold may be on the wrong side of it.
    private IndicatorSum Indicator(double threshold, double upTo) =>
        new(Quantity, threshold, upTo, beyond: 1 - upTo)
        {
            RoundingEffect = share => Sorted.ShareNear(threshold, share * Math.Max(Math.Abs(threshold), ValueSize)),
        };
}
