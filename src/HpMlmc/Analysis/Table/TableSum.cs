using System.Buffers;
using System.Numerics.Tensors;
using HpMlmc.ErrorModel;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis.Table;

/// <summary>A number that follows from the fine or the coarse side of a sample's row.</summary>
internal delegate double SideFunction(RowLayout row, ReadOnlySpan<double> side);

/// <summary>The mean of a function g of the kept values: each level adds the mean of g(fine) − g(coarse).</summary>
internal sealed class TableSum(SideFunction function) : ITelescopingSum
{
    private readonly Dictionary<SampleBlock, Summary> _summaries = [];

    public double? JumpSize { get; init; }

    public IReadOnlyList<double>? Increments { get; set; }

    public QuantitySpace Space(LevelState level) => QuantitySpace.Scalar;

    public void Prolong(LevelState level, ReadOnlySpan<double> below, Span<double> values) => below.CopyTo(values);

    public Scatter SingleScatter(LevelState level) => Correction(level).Scatter;

    public bool IsTied(LevelState level) => Correction(level).IsTied;

    // A function with jumps of a known size has a scale, whatever its samples show.
    public bool IsFlat(LevelState level) => JumpSize is null && Correction(level).IsFlat;

    public double Rounding(LevelState level) => Correction(level).Rounding;

    public void Term(LevelState level, SampleBlock plain, Span<double> values) => values[0] = Summarize(level, plain).Mean;

    public void ReplicateTerm(LevelState level, SampleBlock replicate, Span<double> values) => Term(level, replicate, values);

    /// <summary>The sum with all of a level's samples weighted alike, which is enough for a first guess.</summary>
    public double Pooled(IEnumerable<LevelState> levels) => levels.Sum(level => Summarize(level, level.Pooled).Mean);

    private CorrectionState Correction(LevelState level) => Summarize(level, level.Pooled).Correction;

    private Summary Summarize(LevelState level, SampleBlock block)
    {
        if (!_summaries.TryGetValue(block, out Summary summary))
        {
            int count = (int)block.Count;
            double[] buffer = ArrayPool<double>.Shared.Rent(2 * count);
            Span<double> fine = buffer.AsSpan(0, count);
            Span<double> differences = buffer.AsSpan(count, count);
            Evaluate(level.Row!, block.Rows, fine, differences);
            _summaries[block] = summary = Summarize(fine, differences, isCorrection: level.Layout.Level > 0);
            ArrayPool<double>.Shared.Return(buffer);
        }

        return summary;
    }

    private void Evaluate(RowLayout layout, SampleRows rows, Span<double> fine, Span<double> differences)
    {
        (int width, Range fineSide, Range coarseSide, int i) = (layout.Width, layout.Fine, layout.Coarse, 0);
        foreach (ReadOnlyMemory<double> piece in rows.Pieces)
        {
            for (ReadOnlySpan<double> rest = piece.Span; !rest.IsEmpty; rest = rest[width..], i++)
            {
                ReadOnlySpan<double> coarse = rest[coarseSide];
                fine[i] = function(layout, rest[fineSide]);
                differences[i] = coarse.IsEmpty ? fine[i] : fine[i] - function(layout, coarse);
            }
        }
    }

    private static Summary Summarize(Span<double> fine, Span<double> differences, bool isCorrection)
    {
        double rounding = isCorrection ? CorrectionState.RelativeRounding * Math.Abs(TensorPrimitives.MaxMagnitude(fine)) : 0;
        (double mean, Scatter scatter) = Moments(differences);
        return new Summary(mean, new CorrectionState
        {
            Samples = fine.Length,
            Variance = scatter.Variance,
            Kurtosis = scatter.Kurtosis,
            FineVariance = isCorrection ? Moments(fine).Scatter.Variance : scatter.Variance,
            Rounding = rounding,
            HasNoMean = !isCorrection || Math.Abs(mean) <= rounding,
        });
    }

    /// <summary>Plain loops, since a vectorised sum depends on the alignment of the buffer in its last bits.</summary>
    private static (double Mean, Scatter Scatter) Moments(ReadOnlySpan<double> values)
    {
        // Counting from the first value keeps equal values exactly equal to their mean.
        (double sum, double largest) = (0, 0);
        foreach (double value in values)
        {
            sum += value - values[0];
            largest = double.MaxNative(largest, Math.Abs(value - values[0]));
        }

        double mean = values[0] + (sum / values.Length);
        if (largest == 0)
        {
            return (mean, new Scatter(0));
        }

        // In units of the largest deviation no fourth power overflows.
        (double squares, double fourths, double scale) = (0, 0, 1 / largest);
        foreach (double value in values)
        {
            double square = (value - mean) * scale * ((value - mean) * scale);
            (squares, fourths) = (squares + square, fourths + (square * square));
        }

        return (mean, new Scatter(largest * largest * squares / (values.Length - 1), values.Length * fourths / (squares * squares)));
    }

    private readonly record struct Summary(double Mean, CorrectionState Correction);
}
