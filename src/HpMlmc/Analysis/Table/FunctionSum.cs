using System.Buffers;
using System.Numerics.Tensors;
using HpMlmc.ErrorModel;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis.Table;

/// <summary>A number that follows from the fine or the coarse side of a sample's row.</summary>
internal delegate double SideFunction(RowLayout row, ReadOnlySpan<double> side);

/// <summary>The mean of any function of the kept values.</summary>
/// <param name="function">The function.</param>
/// <param name="jumpSize">The size that a value which no sample has shown may have, if that is known.</param>
internal sealed class FunctionSum(SideFunction function, double? jumpSize = null) : TableSum
{
    public override double? JumpSize => jumpSize;

    protected override Summary Summarize(RowLayout layout, SampleRows rows, int count, bool isCorrection)
    {
        double[] buffer = ArrayPool<double>.Shared.Rent(2 * count);
        var fine = buffer.AsSpan(0, count);
        var differences = buffer.AsSpan(count, count);
        Evaluate(layout, rows, fine, differences);
        (double mean, var scatter) = MeanAndScatter(differences);
        double fineVariance = isCorrection ? MeanAndScatter(fine).Scatter.Variance : scatter.Variance;
        double rounding = CorrectionState.RelativeRounding * Math.Abs(TensorPrimitives.MaxMagnitude(fine));
        ArrayPool<double>.Shared.Return(buffer);
        return new(mean, scatter, fineVariance, count, isCorrection ? rounding : null);
    }

    private void Evaluate(RowLayout layout, SampleRows rows, Span<double> fine, Span<double> differences)
    {
        (int width, var fineSide, var coarseSide, int i) = (layout.Width, layout.Fine, layout.Coarse, 0);
        foreach (var piece in rows.Pieces)
        {
            for (var rest = piece.Numbers.Span; !rest.IsEmpty; rest = rest[width..], i++)
            {
                var coarse = rest[coarseSide];
                fine[i] = function(layout, rest[fineSide]);
                differences[i] = coarse.IsEmpty ? fine[i] : fine[i] - function(layout, coarse);
            }
        }
    }

    /// <summary>Plain loops, since the last bits of a vectorised sum depend on where the buffer lies.</summary>
    private static (double Mean, Scatter Scatter) MeanAndScatter(ReadOnlySpan<double> values)
    {
        // Summing the differences from the first value gives equal values exactly that value as their mean.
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

        double variance = largest * largest * squares / (values.Length - 1);
        return (mean, new(variance, values.Length * fourths / (squares * squares)));
    }
}
