using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics;

/// <summary>
/// The points that a polynomial is fitted to, as one normal score z for each input, whose probability is Φ(z).
/// </summary>
/// <remarks>
/// A polynomial is least sure at the ends of an input's range, where random samples seldom fall. These points are
/// therefore spread more widely than the inputs are, and weights undo that. The width imitates the Christoffel density
/// of Cohen and Migliorati, "Optimal weighted least-squares methods" (2017). Run directories hold values at these
/// points, so they must not change.
/// </remarks>
internal static class FitDesign
{
    // No input is more extreme than a plain run of 100,000 samples would meet, since a solver may fail beyond that.
    private const double MostScore = 4.5;

    // The degree that the width suits best.
    private const int TypicalDegree = 3;

    // A scrambling that no replicate of quasi-Monte Carlo has.
    private const int Scrambling = int.MaxValue;

    /// <summary>Fills in the scores of a level's point.</summary>
    public static void Fill(long seed, int level, long index, Span<double> scores)
    {
        double width = Math.Sqrt(Variance(scores.Length));
        double tail = Probability(-MostScore / width);
        ScrambledSobol.Fill(seed, level, Scrambling, index, scores);
        foreach (ref double score in scores)
        {
            score = width * NormalQuantile.At(tail + ((1 - (2 * tail)) * score));
        }
    }

    /// <summary>The density of the inputs over that of the points, up to a constant factor.</summary>
    public static double Weight(ReadOnlySpan<double> scores) =>
        Math.Exp(-OrderedSum.Dot(scores, scores) * (1 - (1 / Variance(scores.Length))) / 2);

    public static double Probability(double score) => Normal.CDF(0, 1, score);

    /// <summary>
    /// The variance of a score under the Christoffel density of all polynomials up to the typical degree.
    /// </summary>
    private static double Variance(int dimension) => 1 + (2.0 * TypicalDegree / (dimension + 1));
}
