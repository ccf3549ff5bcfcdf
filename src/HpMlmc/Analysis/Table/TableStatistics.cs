using HpMlmc.Models;
using HpMlmc.Options;

namespace HpMlmc.Analysis.Table;

/// <summary>What the kept samples say of one requested statistic.</summary>
internal interface ITableStatistic
{
    /// <summary>What the run must meet for it. There is nothing if it has no tolerance.</summary>
    IEnumerable<AccuracyTarget> Targets { get; }

    /// <summary>Its figures, as the result lists them.</summary>
    IEnumerable<StatisticEstimate> Estimates { get; }
}

/// <summary>The statistics of a quantity that rest on its kept samples. Each is analysed at its first use.</summary>
internal sealed class TableStatistics(
    Func<TableShape, QuantityTable> tableOf,
    MlmcModel model,
    IEnumerable<Statistic> asked
)
{
    private readonly Statistic[] _asked = [.. asked.Where(statistic => statistic.NeedsRows)];
    private readonly Dictionary<Statistic, ITableStatistic> _analyses = [];

    public bool IsEmpty => _asked.Length == 0;

    public IEnumerable<AccuracyTarget> Targets =>
        _asked.Where(statistic => statistic.Tolerance is not null).SelectMany(statistic => Of(statistic).Targets);

    private QuantityTable Values => field ??= tableOf(TableShape.OfScalars);

    /// <summary>Any statistic's figures, unless the coupling does not suit them.</summary>
    public IEnumerable<StatisticEstimate> Figures(Statistic statistic) => Analyse(statistic).Estimates.Select(Withheld);

    /// <summary>
    /// Adds the figures to a result. The distribution function comes with any risk figure. It takes many passes over
    /// the samples, so while a run goes on it is computed only if it was asked for by name.
    /// </summary>
    public QuantityEstimate Publish(QuantityEstimate estimate, bool isFinal)
    {
        var all = _asked
            .SelectMany(one => Of(one).Estimates, (one, figure) => (Asked: one, Figure: Withheld(figure)))
            .ToArray();

        // Sampling noise must not break the order of two figures.
        var ordered = all.Select(one =>
            all.Where(other => other.Asked.NeverExceeds(one.Asked))
                .Aggregate(one.Figure, (figure, lower) => figure.AtLeast(lower.Figure.Value))
        );
        var named = _asked.Where(one => one.Kind == StatisticKind.Distribution);
        var function = named.MinBy(one => one.Tolerance?.Value ?? double.PositiveInfinity)
            ?? (isFinal && _asked.Any(one => one.IsRisk) ? Statistic.Distribution() : null);
        return estimate with
        {
            Statistics = [.. ordered],
            Distribution =
                function is null || Values.IsWithheld ? null : ((DistributionStatistic)Of(function)).Publish(),
        };
    }

    private StatisticEstimate Withheld(StatisticEstimate figure) =>
        Values.IsWithheld ? StatisticEstimate.Unknown(figure.Kind, figure.Name) : figure;

    private ITableStatistic Of(Statistic statistic) =>
        _analyses.GetValueOrDefault(statistic) ?? (_analyses[statistic] = Analyse(statistic));

    private ITableStatistic Analyse(Statistic asked) =>
        asked.Kind switch
        {
            StatisticKind.Quantile => new QuantileStatistic(Values, asked),
            StatisticKind.Cvar => new CvarStatistic(Values, asked),
            StatisticKind.Distribution => new DistributionStatistic(Values, asked.Tolerance),
            StatisticKind.SobolIndices => Indices(asked, TableShape.GroupsOf(model, asked)),
            _ => new ProbabilityStatistic(Values, asked.Kind, asked.Name, asked.Argument, asked.Tolerance),
        };

    private SobolStatistic Indices(Statistic statistic, InputGroup[] groups) =>
        new(
            tableOf(new(KeptValues.Scalars, [model.Quantities[Values.Quantity].Name], groups)),
            groups,
            statistic.Tolerance
        );
}
