using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace HpMlmc.Statistics;

/// <summary>
/// Restricts a distribution to a range. Usually a part of its quantile function gives the result. Far out in a tail
/// that fails: 8 deviations above a normal's mean, only six doubles are left between the probability and 1. So a range
/// with little probability is rebuilt from the density.
/// </summary>
internal static class Truncation
{
    // Quantile functions are trusted to within this margin of 0 and 1. That is enough for a range that holds the
    // ample probability below.
    private const double TrustedMargin = 1e-13;
    private const double AmpleProbability = 1e-4;

    // A probability that is this share of the number from which it was subtracted still has six digits.
    private const double ResolvableShare = 1e-10;

    /// <summary>The result may keep the distribution, which must not change afterwards.</summary>
    public static Marginal Of(IUnivariateDistribution distribution, double lower, double upper)
    {
        if (!(lower <= upper))
        {
            throw new ArgumentException(
                Invariant($"The lower end of the range, {lower}, must be at most the upper end, {upper}."),
                nameof(lower)
            );
        }

        const string Subject = "A truncation";
        var whole = Marginal.RequireInverse(distribution, Subject);
        Overflow.RefuseBeforeTruncation(distribution, whole, upper, Subject);
        var inRange = Restrict(distribution, whole, lower, upper)
            ?? throw new ArgumentException(
                Invariant($"{whole.Description} has no probability from {lower} to {upper}, or too little to resolve. ")
                    + "Check the range, or give the quantile function of the truncated distribution itself.",
                nameof(distribution)
            );
        double Quantile(double u) => Math.Clamp(inRange(u), lower, upper);

        // A user's distribution is described by a few quantiles, which may all lie outside the range.
        string detail =
            distribution is IHasMarginal || Marginal.IsMathNet(distribution)
                ? ""
                : $", {QuantileProbes.Describe(Quantile)}";
        return new Marginal($"Truncated({whole.Description}, {NumberText.Join([lower, upper])}{detail})", Quantile);
    }

    private static Func<double, double>? Restrict(
        IUnivariateDistribution distribution,
        Marginal whole,
        double lower,
        double upper
    )
    {
        (double from, double to) = Probabilities(whole, lower, upper, TrustedMargin);
        if (to - from >= AmpleProbability)
        {
            return Stretch(whole, from, to);
        }

        return distribution switch
        {
            IHasMarginal when whole.Density is var (log, minimum) => upper > Math.Max(lower, minimum)
                ? TailDensity.Invert(log, whole, Math.Max(lower, minimum), upper) ?? FromQuantiles(whole, lower, upper)
                : null,
            IHasMarginal => FromQuantiles(whole, lower, upper),
            IDiscreteDistribution discrete => TailMasses.Invert(discrete, whole, lower, upper)
                ?? FromQuantiles(whole, lower, upper),
            IContinuousDistribution continuous => OnSupport(
                continuous,
                whole,
                Math.Max(lower, continuous.Minimum),
                Math.Min(upper, continuous.Maximum)
            ),
            _ => FromDistributionFunction(distribution, lower, upper),
        };
    }

    // Outside the support many densities and distribution functions give nonsense instead of zero.
    private static Func<double, double>? OnSupport(
        IContinuousDistribution distribution,
        Marginal whole,
        double lower,
        double upper
    )
    {
        if (!(lower < upper))
        {
            return null;
        }

        return TailDensity.Invert(distribution, whole, lower, upper)
            ?? (
                Marginal.IsMathNet(distribution)
                    ? FromQuantiles(whole, lower, upper)
                    : FromDistributionFunction(distribution, lower, upper)
            );
    }

    private static (double From, double To) Probabilities(Marginal whole, double lower, double upper, double margin) =>
        (
            double.IsNegativeInfinity(lower) ? 0 : Bisection.First(u => whole.Quantile(u) >= lower, margin, 1 - margin),
            double.IsPositiveInfinity(upper) ? 1 : Bisection.First(u => whole.Quantile(u) > upper, margin, 1 - margin)
        );

    private static Func<double, double> Stretch(Marginal whole, double from, double to) =>
        u => whole.Quantile(Math.Min(from + (u * (to - from)), Math.BitDecrement(to)));

    private static bool IsResolvable(double from, double to) => double.IsNormal(to) && to - from > ResolvableShare * to;

    private static Func<double, double>? FromQuantiles(Marginal whole, double lower, double upper)
    {
        (double from, double to) = Probabilities(whole, lower, upper, margin: 0);
        return IsResolvable(from, to) ? Stretch(whole, from, to) : null;
    }

    private static Func<double, double>? FromDistributionFunction(
        IUnivariateDistribution distribution,
        double lower,
        double upper
    )
    {
        Func<double, double> cumulative = distribution.CumulativeDistribution;
        double from = double.IsNegativeInfinity(lower) ? 0 : cumulative(Math.BitDecrement(lower));
        double to = double.IsPositiveInfinity(upper) ? 1 : cumulative(upper);
        return lower < upper && IsResolvable(from, to)
            ? ContinuousInverse.Of(x => (cumulative(x) - from) / (to - from), lower, upper)
            : null;
    }
}
