using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;

namespace HpMlmc.Analysis.Table;

/// <summary>The kept samples of one quantity, and the steps that the statistics which rest on them share.</summary>
/// <param name="study">The model and the options.</param>
/// <param name="levels">The levels that are in the estimate.</param>
/// <param name="assumptions">What is known of them beforehand.</param>
/// <param name="quantity">The quantity's index.</param>
/// <param name="isTrusted">Whether its levels form a telescoping sum.</param>
/// <param name="couplingMismatch">The first level whose coarse values suit only the mean, if there is one.</param>
internal sealed class QuantityTable(
    Study study,
    IReadOnlyList<LevelState> levels,
    BiasAssumptions assumptions,
    int quantity,
    bool isTrusted,
    Lazy<int?> couplingMismatch
)
{
    public Study Study => study;

    public IReadOnlyList<LevelState> Levels => levels;

    public int Quantity => quantity;

    /// <summary>The root mean square of the quantity, to which a solver's rounding is relative.</summary>
    public required double ValueSize { get; init; }

    public bool IsWithheld => couplingMismatch.Value is not null;

    public SortedValues Sorted => field ??= new SortedValues(levels, quantity);

    public Drift Drift => field ??= new Drift(this);

    /// <summary>The analysis of a statistic other than the variance and the deviation.</summary>
    public ITableStatistic Analyse(Statistic statistic) =>
        statistic.Kind switch
        {
            StatisticKind.ProbabilityAbove or StatisticKind.ProbabilityBelow => new ProbabilityStatistic(
                this,
                statistic.Kind,
                statistic.Name,
                statistic.Argument,
                statistic.Tolerance
            ),
            StatisticKind.Quantile => new QuantileStatistic(this, statistic),
            StatisticKind.Cvar => new CvarStatistic(this, statistic),
            StatisticKind.Distribution => new DistributionStatistic(this, statistic.Tolerance),
            _ => new SobolStatistic(this, statistic.Tolerance),
        };

    public SumEstimate Estimate(TableSum sum) => new(sum, levels, assumptions);

    /// <summary>An estimate that ignores the bias, for a figure that only serves to compute others.</summary>
    public SumEstimate EstimateOnFinest(TableSum sum) => new(sum, levels, assumptions.WithFinestAsTruth());

    /// <summary>What each level adds to a figure, given the figure by the levels up to each.</summary>
    public double[] Increments(Func<int, double> upTo)
    {
        double[] partial = [.. levels.Select((_, level) => upTo(level))];
        return [.. partial.Select((value, level) => value - (level > 0 ? partial[level - 1] : 0))];
    }

    /// <summary>A function of the quantity's value, as a function of one side of a sample's row.</summary>
    public SideFunction OfValue(Func<double, double> function) =>
        (row, side) => function(side[row.Values(quantity)!.Value]);

    /// <summary>The indicator that the quantity is greater than a threshold.</summary>
    public TableSum Above(double threshold) => Indicator(threshold, upTo: 0);

    /// <summary>The indicator that it is not.</summary>
    public TableSum UpTo(double threshold) => Indicator(threshold, upTo: 1);

    /// <summary>The demand on a statistic, or null if it has no tolerance.</summary>
    public Demand? Demand(string name, SumEstimate estimate, Tolerance? tolerance) =>
        tolerance is null
            ? null
            : new Demand(
                $"the {name} of '{study.Model.Quantities[quantity].Name}'",
                estimate,
                tolerance,
                study.Options,
                isTrusted && !IsWithheld
            );

    /// <summary>A statistic's figures, unless the coupling does not suit them.</summary>
    public IEnumerable<StatisticEstimate> Figures(ITableStatistic analysis) =>
        analysis.Estimates.Select(estimate =>
            IsWithheld ? StatisticEstimate.Unknown(estimate.Kind, estimate.Name) : estimate
        );

    // A value that is within its rounding of the threshold may be on the wrong side of it.
    private IndicatorSum Indicator(double threshold, double upTo) =>
        new(quantity, threshold, upTo, beyond: 1 - upTo)
        {
            RoundingEffect = share => Sorted.ShareNear(threshold, share * Math.Max(Math.Abs(threshold), ValueSize)),
        };
}
