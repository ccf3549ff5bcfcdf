using HpMlmc.ErrorModel;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis.Table;

/// <summary>The mean of a function g of the kept values: each level adds the mean of g(fine) − g(coarse).</summary>
internal abstract class TableSum : ITelescopingSum
{
    private readonly Dictionary<SampleBlock, Summary> _summaries = [];

    public virtual double? JumpSize => null;

    public IReadOnlyList<double>? Increments { get; set; }

    /// <summary>
    /// The size of the quantity's values, for a statistic in their unit. Its rounding goes with that size even where
    /// the statistic itself is near zero.
    /// </summary>
    public double ValueSize { get; init; }

    /// <summary>The effect of a relative rounding, for a statistic that is not in the unit of the quantity.</summary>
    public Func<double, double>? RoundingEffect { get; init; }

    public QuantitySpace Space(LevelState level) => QuantitySpace.Scalar;

    public void Prolong(LevelState level, ReadOnlySpan<double> below, Span<double> values) => below.CopyTo(values);

    public Scatter SingleScatter(LevelState level) => Correction(level).Scatter;

    public bool IsTied(LevelState level) => Correction(level).IsTied;

    // A step of known size sets the scale of the error even if all samples are equal, so it never counts as flat.
    public bool IsFlat(LevelState level) => JumpSize is null && Correction(level).IsFlat;

    public double Rounding(LevelState level) => Correction(level).Rounding;

    public double EffectOfRounding(double share, QuantitySpace space, double[] values) =>
        RoundingEffect?.Invoke(share) ?? (share * Math.Max(Math.Abs(values[0]), ValueSize));

    public void Term(LevelState level, SampleBlock plain, Span<double> values) =>
        values[0] = Summarize(level, plain).Mean;

    public void ReplicateTerm(LevelState level, SampleBlock replicate, Span<double> values) =>
        Term(level, replicate, values);

    /// <summary>The sum with all of a level's samples weighted alike, which is enough for a first guess.</summary>
    public double Pooled(IEnumerable<LevelState> levels) => levels.Sum(level => Summarize(level, level.Pooled).Mean);

    protected abstract Summary Summarize(RowLayout layout, SampleRows rows, int count, bool isCorrection);

    private CorrectionState Correction(LevelState level) => Summarize(level, level.Pooled).Correction;

    private Summary Summarize(LevelState level, SampleBlock block) =>
        _summaries.TryGetValue(block, out var known)
            ? known
            : _summaries[block] = Summarize(
                level.Row!,
                block.Rows,
                (int)block.Count,
                isCorrection: level.Layout.Level > 0
            );

    /// <summary>The mean and the scatter of a block's terms.</summary>
    protected readonly record struct Summary(double Mean, CorrectionState Correction)
    {
        /// <summary>The rounding is that of a difference, and null on level 0.</summary>
        public static Summary Of(double mean, Scatter scatter, double fineVariance, int count, double? rounding) =>
            new(
                mean,
                new CorrectionState
                {
                    Samples = count,
                    Variance = scatter.Variance,
                    Kurtosis = scatter.Kurtosis,
                    FineVariance = fineVariance,
                    Rounding = rounding ?? 0,
                    HasNoMean = rounding is null || Math.Abs(mean) <= rounding,
                }
            );
    }
}
