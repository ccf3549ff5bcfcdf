using HpMlmc.ErrorModel;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis.Table;

/// <summary>
/// The mean of a function that has one value up to a threshold, inclusive, and another beyond. Its moments follow from
/// counting the samples on each side, which is several times quicker than a <see cref="FunctionSum"/>.
/// </summary>
internal sealed class IndicatorSum(int quantity, double threshold, double upTo, double beyond) : TableSum
{
    public override double? JumpSize => Math.Abs(beyond - upTo);

    protected override Summary Summarize(RowLayout layout, SampleRows rows, int count, bool isCorrection)
    {
        (int width, int column) = (layout.Width, layout.Values(quantity)!.Value);
        (int fineAt, int coarseAt) = (layout.Fine.Start.Value + column, layout.Coarse.Start.Value + column);
        (int fine, int coarse, int both) = (0, 0, 0);
        foreach (var piece in rows.Pieces)
        {
            var numbers = piece.Numbers.Span;
            for (int row = 0; row < numbers.Length; row += width)
            {
                int isFine = numbers[row + fineAt] > threshold ? 1 : 0;
                int isCoarse = isCorrection && numbers[row + coarseAt] > threshold ? 1 : 0;
                (fine, coarse, both) = (fine + isFine, coarse + isCoarse, both + (isFine & isCoarse));
            }
        }

        double mean = (beyond - upTo) * (fine - coarse) / count;
        var (scatter, own) = (Steps(fine - both, coarse - both, count), Steps(fine, 0, count));
        return new(isCorrection ? mean : upTo + mean, scatter, own.Variance, count, isCorrection ? 0 : null);
    }

    /// <summary>The scatter of values of which some are one step up, some one step down, and the rest zero.</summary>
    private Scatter Steps(int up, int down, int count)
    {
        double mean = (double)(up - down) / count;
        double Sum(int power) =>
            (up * Math.Pow(1 - mean, power))
            + (down * Math.Pow(1 + mean, power))
            + ((count - up - down) * Math.Pow(mean, power));

        (double squares, double step) = (Sum(2), beyond - upTo);
        return squares > 0 && step != 0
            ? new(step * step * squares / (count - 1), count * Sum(4) / (squares * squares))
            : new(0);
    }
}
