using HpMlmc.Analysis.Moments;
using HpMlmc.ErrorModel;
using HpMlmc.Options;

namespace HpMlmc.Analysis;

/// <summary>
/// What the samples say of one quantity. Whatever most iterations do not need is computed at first use.
/// </summary>
internal sealed class QuantityState
{
    private readonly RunState _run;
    private readonly GroupState[] _reached;
    private readonly Lazy<int?> _varianceMismatch;

    public QuantityState(RunState run, GroupState[] reached, int index)
    {
        var (study, source) = (run.Study, run.Study.Model.Quantities[index]);
        (_run, _reached, Index, Name, Terms) = (run, reached, index, source.Name, [.. run.Terms.Take(reached.Length)]);
        Corrections = [.. run.Corrections.Select(level => level.Corrections[index])];
        double deviation = Terms is [var first, ..]
            ? Math.Abs(first.Weight(index)) * Math.Sqrt(first.Samples.Corrections[index].FineVariance)
            : 0;
        Mean = Estimate(new MeanSum(index, deviation));
        ValueSize = double.Hypot(Mean.Norm, deviation);
        var found = reached.Skip(1).Select((level, l) => LevelMismatch.Find(reached[l], level, index));
        Mismatches = [.. found.OfType<LevelMismatch>()];
        _varianceMismatch = new(() => CouplingCheck.FirstMismatch(study.Model, reached, index));

        // Where another statistic drives the run, a mean with no tolerance takes what the samples give.
        var tolerance = study.ToleranceOf(index);
        OfMean =
            tolerance is null && study.Options.Statistics.Any(statistic => statistic.Tolerance is not null)
                ? null
                : new AccuracyTarget($"'{Name}'", Mean, tolerance, study.Options, Mismatches.Count == 0);
        var asked = study.Options.Statistics.Where(statistic => statistic.AppliesTo(source));
        (Spread, Questions) = (new(this, asked), new(this, asked));
    }

    public int Index { get; }

    public string Name { get; }

    public Study Study => _run.Study;

    public BiasAssumptions Assumptions => _run.Assumptions;

    /// <summary>The corrections up to the first level with no sample.</summary>
    public GroupState[] Reached => _reached;

    /// <summary>The space of the finest level with samples.</summary>
    public QuantitySpace Space => _run.Study.Layout(Math.Max(_reached.Length - 1, 0)).Spaces[Index];

    public IReadOnlyList<CorrectionState> Corrections { get; }

    /// <summary>The terms that its estimates rest on, up to the first level with no sample.</summary>
    public Term[] Terms { get; }

    public SumEstimate Mean { get; }

    public SumEstimate Variance => field ??= Estimate(new VarianceSum(Index, Mean.Values));

    /// <summary>The root mean square of the quantity, to which a solver's rounding is relative.</summary>
    public double ValueSize { get; }

    /// <summary>The levels that break the telescoping sum.</summary>
    public IReadOnlyList<LevelMismatch> Mismatches { get; }

    /// <summary>The first level whose coarse values suit only the mean, as with an antithetic coupling.</summary>
    public int? VarianceMismatch => _varianceMismatch.Value;

    public bool HasVariance => Corrections[0].Samples > 1 && VarianceMismatch is null && !Mean.IsTooSmall;

    public bool HasNoVariation => Corrections.All(level => level.IsConstant);

    public AccuracyTarget? OfMean { get; }

    public SpreadStatistics Spread { get; }

    public Questions Questions { get; }

    public IReadOnlyList<AccuracyTarget> Targets =>
        field ??= [.. Spread.Targets.Concat(Questions.Targets).Prepend(OfMean).OfType<AccuracyTarget>()];

    private bool Telescopes => Mismatches.Count == 0 && VarianceMismatch is null;

    /// <summary>The target on another statistic than the mean.</summary>
    public AccuracyTarget Target(string name, SumEstimate estimate, Tolerance? tolerance) =>
        new($"the {name} of '{Name}'", estimate, tolerance, _run.Study.Options, Telescopes);

    /// <summary>
    /// Whether a variance is no more than the rounding of the quantity's values would give a constant.
    /// </summary>
    public bool IsRounding(double variance) =>
        Math.Sqrt(variance)
        <= ValueSize * Math.Max(CorrectionState.RoundingOfSums, _reached.LastOrDefault()?.Layout.Info.Rounding ?? 0);

    // A weighted difference of two levels says nothing of the bias, so that is then judged apart from the sum.
    private SumEstimate Estimate(ITelescopingSum sum)
    {
        bool isApart = _run.Assumptions.Truth is null && Terms.Any(term => term.Samples.Group.IsWeighted);
        var plain = isApart ? new SumEstimate(sum, [.. _reached.Select(one => new Term(one))], _run.Assumptions) : null;
        return new(sum, Terms, _run.Assumptions, plain?.Error.Bias);
    }
}
