using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics;

/// <summary>Refuses a law whose draws leave every sensible range, as mistaken parameters make them.</summary>
internal static class Overflow
{
    // A tail that overflows less often than this is merely heavy. It ends at the largest double.
    private const double RareShare = 1e-3;

    // No study draws from a tail with less than this.
    private const double NeverShare = 1e-15;

    // A law whose median cannot even be squared is not heavy-tailed but misplaced, so none of its draws may overflow.
    private static readonly double _hugeMedian = Math.Sqrt(double.MaxValue);

    // No physical value has a logarithm whose mean and deviation both reach one of these pairs.
    private static readonly (double Mu, double Sigma)[] _unphysical =
    [
        (7, 7), // Above a thousand, and uncertain by more than three powers of ten.
        (70, 5), // Above 1e30, as in astronomy, and uncertain by more than two.
        (185, 0), // Above 1e80, the number of atoms in the universe.
    ];

    /// <summary>Checks a law that is drawn from. The error starts with the subject.</summary>
    public static void Refuse(IUnivariateDistribution distribution, Marginal marginal, string subject)
    {
        if (Reaches(marginal, Math.Abs(marginal.Quantile(0.5)) > _hugeMedian ? NeverShare : RareShare))
        {
            throw Error(marginal, subject, "overflow the largest double, 1.8e308");
        }

        // Other laws, such as a gamma of small shape, rightly have much of their mass too near zero to tell.
        if (IsLogNormal(marginal) && marginal.Quantile(RareShare) == 0)
        {
            throw Error(marginal, subject, "collapse to zero");
        }

        if (IsUnphysical(distribution))
        {
            throw Error(
                marginal,
                subject,
                FormattableString.Invariant($"reach {marginal.Quantile(1 - RareShare):0e0}")
            );
        }
    }

    /// <summary>Checks a law that is to be truncated, and whose tails may therefore be as wide as they like.</summary>
    public static void RefuseBeforeTruncation(
        IUnivariateDistribution distribution,
        Marginal marginal,
        double upper,
        string subject
    )
    {
        // A range that ends above the median shows that the parameters are understood.
        bool isMeant = double.IsFinite(upper) && upper >= marginal.Quantile(0.5);
        if (Reaches(marginal, 0.5) || (IsUnphysical(distribution) && !isMeant))
        {
            Refuse(distribution, marginal, subject);
        }
    }

    private static bool IsUnphysical(IUnivariateDistribution distribution) =>
        distribution is LogNormal law && _unphysical.Any(least => law.Mu >= least.Mu && law.Sigma >= least.Sigma);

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
                            + "of the value itself, use InputDistribution.LogNormalWithMean(mean, "
                            + "Spread.StandardDeviation(deviation))."
                        : "Check the order and the meaning of its parameters, such as a rate in place of a scale. If "
                            + "they are right, use larger units or InputDistribution.Truncated."
                )
        );
}
