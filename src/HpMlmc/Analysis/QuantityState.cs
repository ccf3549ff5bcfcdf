using HpMlmc.Analysis.Table;
using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;

namespace HpMlmc.Analysis;

/// <summary>What the samples say of one quantity.</summary>
internal sealed class QuantityState
{
    private readonly Lazy<SumEstimate> _variance;
    private readonly Lazy<int?> _varianceMismatch;
    private readonly IReadOnlyList<LevelState> _summed;

    public QuantityState(
        Study study,
        IReadOnlyList<LevelState> levels,
        IReadOnlyList<LevelState> summed,
        IReadOnlyList<LevelState> terms,
        BiasAssumptions assumptions,
        int index
    )
    {
        (Index, _summed) = (index, summed);
        Name = study.Model.Quantities[index].Name;
        Corrections = [.. levels.Select(level => level.Corrections[index])];
        double deviation = terms is [var first, ..] ? Math.Sqrt(first.Corrections[index].FineVariance) : 0;
        var mean = new MeanSum(index, deviation);
        Mean = new SumEstimate(mean, terms, assumptions);
        Mismatches =
        [
            .. summed
                .Zip(summed.Skip(1), (below, level) => LevelMismatch.Find(below, level, index))
                .OfType<LevelMismatch>(),
        ];

        // Most iterations plan for the mean alone.
        _variance = new(() => new SumEstimate(new VarianceSum(index, Mean.Values), terms, assumptions));
        _varianceMismatch = new(() => CouplingCheck.FirstMismatch(study.Model, summed, index));

        // Where another statistic drives the run, a mean with no tolerance takes what the samples give.
        var tolerance = study.ToleranceOf(index);
        OfMean =
            tolerance is null && study.Options.Statistics.Any(statistic => statistic.Tolerance is not null)
                ? null
                : new Demand($"'{Name}'", Mean, tolerance, study.Options, Mismatches.Count == 0);
        Statistic[] asked =
        [
            .. study.Options.Statistics.Where(statistic => statistic.AppliesTo(study.Model.Quantities[index])),
        ];
        OfSpread =
        [
            .. asked
                .Where(statistic => statistic.IsSpread)
                .Select(statistic => (statistic, DemandOf(statistic, study.Options))),
        ];

        // Passes over the table are left until a plan or a result needs them.
        Table = new QuantityTable(study, summed, assumptions, index, Mismatches.Count == 0, _varianceMismatch)
        {
            ValueSize = mean.ValueSize(Mean.Norm),
        };
        OnTable =
        [
            .. asked
                .Where(statistic => !statistic.IsSpread)
                .Select(statistic => (statistic, new Lazy<ITableStatistic>(() => Table.Analyse(statistic)))),
        ];
    }

    public int Index { get; }

    public string Name { get; }

    public IReadOnlyList<CorrectionState> Corrections { get; }

    public SumEstimate Mean { get; }

    public SumEstimate Variance => _variance.Value;

    /// <summary>The levels that break the telescoping sum.</summary>
    public IReadOnlyList<LevelMismatch> Mismatches { get; }

    /// <summary>
    /// The first level whose coarse values scatter otherwise than the level below, which spoils all but the mean.
    /// </summary>
    public int? VarianceMismatch => _varianceMismatch.Value;

    public Demand? OfMean { get; }

    /// <summary>The tolerances that the options set on the variance and the deviation.</summary>
    public IReadOnlyList<(Statistic Statistic, Demand Demand)> OfSpread { get; }

    public QuantityTable Table { get; }

    /// <summary>The other statistics that the options ask of the quantity.</summary>
    public IReadOnlyList<(Statistic Statistic, Lazy<ITableStatistic> Analysis)> OnTable { get; }

    public IReadOnlyList<Demand> Demands =>
        field ??= [
            .. OfSpread.Select(request => request.Demand).Prepend(OfMean).OfType<Demand>(),
            .. OnTable
                .Where(request => request.Statistic.Tolerance is not null)
                .SelectMany(request => request.Analysis.Value.Demands),
        ];

    public bool HasNoVariation => Corrections.All(level => level.IsConstant);

    /// <summary>
    /// The error of the standard deviation over that of the variance: 1/(2σ) for one number, and ‖σ‖/(2‖σ²‖) for
    /// several. A variance below its own error counts as that error, since the root is steep near zero.
    /// </summary>
    public double DeviationSlope
    {
        get
        {
            double variance = Math.Max(Variance.Norm, Variance.Error.Statistical);
            double shape =
                Variance.Values.Length > 1 && DeviationNorm > 0 ? DeviationNorm / Math.Sqrt(Variance.Norm) : 1;
            return variance is > 0 and < double.PositiveInfinity ? shape / (2 * Math.Sqrt(variance)) : 1;
        }
    }

    /// <summary>The norm of the standard deviation, with negative variances taken as zero.</summary>
    public double DeviationNorm =>
        _summed is [.., var finest]
            ? Math.Sqrt(
                Variance
                    .Values.Zip(finest.Layout.Spaces[Index].Weights, (variance, weight) =>
                        weight * Math.Max(variance, 0)
                    )
                    .Sum()
            )
            : double.NaN;

    private Demand DemandOf(Statistic statistic, MlmcOptions options)
    {
        // A tolerance on the deviation is met through the one on the variance that it stands for. A relative one
        // doubles.
        var tolerance = statistic.Tolerance!;
        bool isDeviation = statistic.Kind == StatisticKind.StandardDeviation;
        return new Demand(
            $"the {statistic.Name} of '{Name}'",
            Variance,
            !isDeviation ? tolerance
                : tolerance.IsRelative ? Tolerance.Relative(2 * tolerance.Value)
                : tolerance.Value / DeviationSlope,
            options,
            Mismatches.Count == 0 && VarianceMismatch is null
        );
    }
}
