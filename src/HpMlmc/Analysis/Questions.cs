using HpMlmc.Analysis.Fitted;
using HpMlmc.Analysis.Table;
using HpMlmc.Models;
using HpMlmc.Options;

namespace HpMlmc.Analysis;

/// <summary>What the kept samples say of one requested statistic.</summary>
internal interface ITableStatistic
{
    /// <summary>What the run must meet for it. There is nothing if it has no tolerance.</summary>
    IEnumerable<AccuracyTarget> Targets { get; }

    /// <summary>Its figures, as the result lists them.</summary>
    IEnumerable<StatisticEstimate> Estimates { get; }

    /// <summary>A figure with what takes too long to find after each iteration.</summary>
    StatisticEstimate Detailed(StatisticEstimate figure) => figure;
}

/// <summary>
/// The statistics of a quantity that rest on its kept samples, through a fit or as a table. Each is analysed at its
/// first use.
/// </summary>
internal sealed class Questions(QuantityState quantity, IEnumerable<Statistic> asked)
{
    private readonly Statistic[] _asked = [.. asked.Where(statistic => statistic.NeedsRows)];
    private readonly Dictionary<Statistic, ITableStatistic> _analyses = [];

    public bool IsEmpty => _asked.Length == 0;

    public FittedQuantity Fitted { get; } = new(quantity);

    public IEnumerable<AccuracyTarget> Targets =>
        _asked.Where(statistic => statistic.Tolerance is not null).SelectMany(statistic => Of(statistic).Targets);

    private Study Study => quantity.Study;

    private QuantityTable Values => field ??= Table(TableShape.OfScalars);

    private bool IsWithheld => quantity.VarianceMismatch is not null;

    /// <summary>Any statistic's figures, unless the coupling does not suit them.</summary>
    public IEnumerable<StatisticEstimate> Figures(Statistic statistic) =>
        Analyse(statistic, isPlanned: false).Estimates.Select(Withheld);

    /// <summary>
    /// Adds the figures to a result. The distribution function comes with any risk figure. It takes many passes over
    /// the samples, so unless it was asked for by name, only a run that has stopped has it, and only once it is read.
    /// </summary>
    public QuantityEstimate Publish(QuantityEstimate estimate, bool isFinal)
    {
        string? Fallback(Statistic one) =>
            Study.Options.Sampling == SamplingMethod.Auto ? Study.WhyNotFitted(one) : null;
        var all = _asked
            .SelectMany(
                one => Of(one).Estimates,
                (one, figure) =>
                    (
                        Asked: one,
                        Figure: Withheld(isFinal ? Of(one).Detailed(figure) : figure) with
                        {
                            Fallback = Fallback(one),
                        }
                    )
            )
            .ToArray();

        // Sampling noise must not break the order of two figures.
        var ordered = all.Select(one =>
            all.Where(other => other.Asked.NeverExceeds(one.Asked))
                .Aggregate(one.Figure, (figure, lower) => figure.AtLeast(lower.Figure.Value))
        );
        var named = _asked.Where(one => one.Kind == StatisticKind.Distribution);
        DistributionEstimate Function(Statistic asked) => ((DistributionStatistic)Of(asked)).Publish();
        return estimate with
        {
            Statistics = [.. ordered],
            Distribution =
                IsWithheld ? null
                : named.MinBy(one => one.Tolerance?.Value ?? double.PositiveInfinity) is { } asked ? Function(asked)
                : isFinal && _asked.Any(one => one.IsRisk) ? new(Study.Later(() => Function(Statistic.Distribution())))
                : null,
        };
    }

    private StatisticEstimate Withheld(StatisticEstimate figure) =>
        IsWithheld ? StatisticEstimate.Unknown(figure.Kind, figure.Name) : figure;

    private ITableStatistic Of(Statistic statistic) =>
        _analyses.GetValueOrDefault(statistic)
        ?? (_analyses[statistic] = Analyse(statistic, isPlanned: statistic.Tolerance is not null));

    // A fit takes only the first samples. So where none are bought for it, a table with many more may know better.
    private ITableStatistic Analyse(Statistic asked, bool isPlanned)
    {
        if (Study.IsSampled(asked))
        {
            return ByTable(asked);
        }

        bool mayKnowBetter =
            !isPlanned
            && asked.IsRisk
            && !(Study.CountsFailedSolves(asked) && quantity.Terms.Any(term => term.Samples.Skipped > 0))
            && Values.Levels is [var first, ..]
            && first.Samples > quantity.Reached[0].Solves(Study).Counted;
        if (asked.Kind == StatisticKind.Distribution)
        {
            return new DistributionStatistic(mayKnowBetter ? Values : Fitted, asked.Tolerance);
        }

        var fitted = Fitted.Analyse(asked);
        return
            mayKnowBetter
            && ByTable(asked) is var table
            && !(fitted.Estimates.Single().Error < table.Estimates.Single().Error)
            ? table
            : fitted;
    }

    private ITableStatistic ByTable(Statistic asked) =>
        asked.Kind switch
        {
            StatisticKind.Quantile => new QuantileStatistic(Values, asked),
            StatisticKind.Cvar => new CvarStatistic(Values, asked),
            StatisticKind.Distribution => new DistributionStatistic(Values, asked.Tolerance),
            StatisticKind.SobolIndices => Indices(asked, TableShape.GroupsOf(Study.Model, asked)),
            _ => new ProbabilityStatistic(Values, asked.Kind, asked.Name, asked.Argument, asked.Tolerance),
        };

    private SobolStatistic Indices(Statistic statistic, InputGroup[] groups) =>
        new(Table(new(KeptValues.Scalars, [quantity.Name], groups)), groups, statistic.Tolerance);

    /// <summary>The samples with some figures kept. Until every level has a few, nothing follows from them.</summary>
    private QuantityTable Table(TableShape needed)
    {
        GroupState[] levels = [.. quantity.Reached.Select(level => level.Table(Study, needed))];
        bool hasAll = levels.All(level => level.Samples > 0);
        return new(Study, hasAll ? levels : [], hasAll ? quantity.Assumptions : new([]), quantity);
    }
}
