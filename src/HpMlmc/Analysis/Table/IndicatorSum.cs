using HpMlmc.ErrorModel;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis.Table;

/// <summary>
/// The mean of a step function of a quantity's value. Its moments follow from counting the samples on each side, which
/// is several times quicker than a <see cref="FunctionSum"/>.
/// </summary>
/// <param name="quantity">The quantity's index.</param>
/// <param name="threshold">Where the step is.</param>
/// <param name="upTo">The function up to the threshold, inclusive.</param>
/// <param name="beyond">The function beyond it.</param>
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
            var numbers = piece.Span;
            for (int row = 0; row < numbers.Length; row += width)
            {
                int isFine = numbers[row + fineAt] > threshold ? 1 : 0;
                int isCoarse = isCorrection && numbers[row + coarseAt] > threshold ? 1 : 0;
                (fine, coarse, both) = (fine + isFine, coarse + isCoarse, both + (isFine & isCoarse));
            }
        }

        double mean = (beyond - upTo) * (fine - coarse) / count;
        return Summary.Of(
            isCorrection ? mean : upTo + mean,
            Steps(fine - both, coarse - both, count),
            Steps(fine, 0, count).Variance,
            count,
            isCorrection ? 0 : null
        );
    }

    /// <summary>The scatter of values of which some are one step up, some one step down, and the rest zero.</summary>
    private Scatter Steps(int up, int down, int count)
    {
        double mean = (double)(up - down) / count;
        double Sum(int power) =>
            (up * Math.Pow(1 - mean, power))
            + (down * Math.Pow(1 + mean, power))
            + ((count - up - down) * Math.Pow(mean, power));

        return Sum(2) is > 0 and var squares && beyond != upTo
            ? new Scatter(
                (beyond - upTo) * (beyond - upTo) * squares / (count - 1),
                count * Sum(4) / (squares * squares)
            )
            : new Scatter(0);
    }
}
