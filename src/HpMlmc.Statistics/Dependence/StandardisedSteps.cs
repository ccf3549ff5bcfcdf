using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics;

/// <summary>
/// A marginal's value, scaled to the variance 1, as a step function of the normal behind it. Cells are halved wherever
/// the value rises, which finds the jumps of a discrete value and follows a continuous one alike.
/// </summary>
internal sealed class StandardisedSteps
{
    // The first cells reach just beyond the normal value 8.21, whose probability is the last that can be drawn.
    private const double CellWidth = 1.0 / 64;
    private const int CellsEachWay = 528;

    // A cell is halved until misplacing its rise within it moves a correlation by about this much at most.
    private const double CellTolerance = 2e-6;

    // One draw in 1e12 lies beyond this normal value. An infinite variance has a quarter or more of its drawn part
    // there, a lognormal's with a coefficient of variation of 10 has 0.3%, and Student's with 3 degrees has 0.01%.
    private const double FarTail = 7;
    private const double MostFarShare = 0.01;

    private StandardisedSteps((double Z, double Height)[] jumps) => Jumps = jumps;

    /// <summary>Where the value rises, in ascending order, and by how much. A constant has none.</summary>
    public (double Z, double Height)[] Jumps { get; }

    public double[] Expansion => field ??= HermiteSeries.Of(Jumps);

    /// <summary>The steps, or null if the variance is infinite or rests on draws that no run will see.</summary>
    public static StandardisedSteps? Of(Marginal marginal)
    {
        // Halves and a unit keep the differences and the squares of any doubles finite.
        double Half(double z) => marginal.Quantile(UnitInterval.Clamp(Below(z))) / 2;
        double[] knots = [.. Enumerable.Range(-CellsEachWay, (2 * CellsEachWay) + 1).Select(i => i * CellWidth)];
        double[] halves = Array.ConvertAll(knots, Half);
        double unit = halves[^1] - halves[0];
        if (unit == 0)
        {
            return new([]);
        }

        (double Z, double Height)[] rough =
        [
            .. knots.Skip(1).Select((z, i) => (z - (CellWidth / 2), (halves[i + 1] - halves[i]) / unit)),
        ];
        double variance = Covariance(rough, rough);
        var near = Array.FindAll(rough, jump => Math.Abs(jump.Z) < FarTail);
        if (!(Covariance(near, near) > (1 - MostFarShare) * variance))
        {
            return null;
        }

        List<(double Z, double Height)> jumps = [];
        void Refine(double from, double to, double low, double high)
        {
            (double middle, double rise) = ((from + to) / 2, (high - low) / unit);
            if (rise * (to - from) * Math.Sqrt(Normal.PDF(0, 1, middle) / variance) > CellTolerance)
            {
                double half = Half(middle);
                Refine(from, middle, low, half);
                Refine(middle, to, half, high);
            }
            else if (rise != 0)
            {
                jumps.Add((middle, rise));
            }
        }

        for (int i = 1; i < knots.Length; i++)
        {
            Refine(knots[i - 1], knots[i], halves[i - 1], halves[i]);
        }

        (double Z, double Height)[] fine = [.. jumps];
        double deviation = Math.Sqrt(Covariance(fine, fine));
        return new(Array.ConvertAll(fine, jump => (jump.Z, jump.Height / deviation)));
    }

    /// <summary>The jumps of the value if the sign is 1, and if it is −1 those of −value(−z).</summary>
    public (double Z, double Height)[] Mirrored(double sign) =>
        sign > 0 ? Jumps : [.. Enumerable.Reverse(Jumps).Select(jump => (-jump.Z, jump.Height))];

    /// <summary>
    /// That of two step functions of the same normal. Unit jumps at x ≤ y have Φ(x)·Φ(−y), so nothing cancels.
    /// </summary>
    public static double Covariance((double Z, double Height)[] left, (double Z, double Height)[] right)
    {
        (double sum, double leftBelow, double rightBelow) = (0, 0, 0);
        (int i, int j) = (0, 0);
        while (i < left.Length || j < right.Length)
        {
            bool isLeft = j == right.Length || (i < left.Length && left[i].Z <= right[j].Z);
            (double z, double height) = isLeft ? left[i++] : right[j++];
            sum += height * Below(-z) * (isLeft ? rightBelow : leftBelow);
            (isLeft ? ref leftBelow : ref rightBelow) += height * Below(z);
        }

        return sum;
    }

    private static double Below(double z) => Normal.CDF(0, 1, z);
}
