using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics;

/// <summary>Refuses a law whose draws leave the range of a double, as mistaken parameters make them.</summary>
internal static class Overflow
{
    // A tail that overflows less often than this is merely heavy. It ends at the largest double.
    private const double RareShare = 1e-3;

    // No study draws from a tail with less than this.
    private const double NeverShare = 1e-15;

    // A law whose median cannot even be squared is not heavy-tailed but misplaced, so none of its draws may overflow.
    private static readonly double _hugeMedian = Math.Sqrt(double.MaxValue);

    /// <summary>Checks a law that is drawn from. The error starts with the subject.</summary>
    public static void Refuse(Marginal marginal, string subject)
    {
        if (Reaches(marginal, RareShare) || IsMisplaced(marginal))
        {
            throw Error(marginal, subject, "overflow the largest double, 1.8e308");
        }

        // Other laws, such as a gamma of small shape, rightly have much of their mass too near zero to tell.
        if (IsLogNormal(marginal) && marginal.Quantile(RareShare) == 0)
        {
            throw Error(marginal, subject, "collapse to zero");
        }
    }

    /// <summary>Checks a law that is to be truncated, and whose tails may therefore be as wide as they like.</summary>
    public static void RefuseBeforeTruncation(Marginal marginal, string subject)
    {
        if (Reaches(marginal, 0.5) || (IsLogNormal(marginal) && IsMisplaced(marginal)))
        {
            Refuse(marginal, subject);
        }
    }

    private static bool IsMisplaced(Marginal marginal) =>
        Math.Abs(marginal.Quantile(0.5)) > _hugeMedian && Reaches(marginal, NeverShare);

    private static bool Reaches(Marginal marginal, double share) =>
        marginal.Quantile(share) == double.MinValue || marginal.Quantile(1 - share) == double.MaxValue;

    // The text tells of a truncated one too.
    private static bool IsLogNormal(Marginal marginal) =>
        marginal.Description.Contains($"{nameof(LogNormal)}(", StringComparison.Ordinal);

    private static ArgumentException Error(Marginal marginal, string subject, string fate) =>
        new(
            $"{subject} has the distribution {NumberText.Abridge(marginal.Description)}, whose draws {fate}. "
                + (
                    IsLogNormal(marginal)
                        ? "Its parameters are the mean and the standard deviation of the logarithm. If you have those "
                            + "of the value itself, use LogNormal.WithMeanVariance(mean, deviation * deviation), whose "
                            + "Mu and Sigma are those of the logarithm."
                        : "Check the order and the meaning of its parameters, such as a rate in place of a scale. If "
                            + "they are right, use larger units or InputDistribution.Truncated."
                )
        );
}
