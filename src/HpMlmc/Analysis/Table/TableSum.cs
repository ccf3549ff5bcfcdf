using HpMlmc.ErrorModel;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis.Table;

/// <summary>The mean of a function g of the kept values: each level adds the mean of g(fine) − g(coarse).</summary>
internal abstract class TableSum : ITelescopingSum
{
    private readonly Dictionary<SampleBlock, Summary> _summaries = [];

    // Its terms are single numbers with no weight, so nothing is looked up by the quantity.
    public int Quantity => 0;

    public virtual double? JumpSize => null;

    public IReadOnlyList<double>? Increments { get; set; }

    /// <summary>
    /// The size of the quantity's values, for a statistic in their unit. Its rounding goes with that size even where
    /// the statistic itself is near zero.
    /// </summary>
    public double ValueSize { get; init; }

    /// <summary>The effect of a relative rounding, for a statistic that is not in the unit of the quantity.</summary>
    public Func<double, double>? RoundingEffect { get; init; }

    public QuantitySpace Space(GroupState level) => QuantitySpace.Scalar;

    public void Prolong(GroupState level, ReadOnlySpan<double> below, Span<double> values) => below.CopyTo(values);

    public CorrectionState Moments(GroupState level) => Summarize(level, level.Pooled).Correction;

    public double EffectOfRounding(double share, QuantitySpace space, double[] values) =>
        RoundingEffect?.Invoke(share) ?? (share * Math.Max(Math.Abs(values[0]), ValueSize));

    public double[] Term(GroupState level, SampleBlock samples) => [Summarize(level, samples).Mean];

    /// <summary>The sum with all of a level's samples weighted alike, which is enough for a first guess.</summary>
    public double Pooled(IEnumerable<GroupState> levels) => levels.Sum(level => Summarize(level, level.Pooled).Mean);

    protected abstract Summary Summarize(RowLayout layout, SampleRows rows, int count, bool isCorrection);

    private Summary Summarize(GroupState level, SampleBlock block) =>
        _summaries.GetValueOrDefault(block)
        ?? (_summaries[block] = Summarize(level.Row!, block.Rows, (int)block.Count, level.Layout.Level > 0));

    /// <summary>The moments of a block's terms. The rounding is that of a difference, and null on level 0.</summary>
    protected sealed record Summary(double Mean, Scatter Scatter, double FineVariance, int Count, double? Rounding)
    {
        public CorrectionState Correction =>
            new(Count, Scatter.Variance, Scatter.Kurtosis, FineVariance, Rounding ?? 0, !(Math.Abs(Mean) > Rounding));
    }
}
