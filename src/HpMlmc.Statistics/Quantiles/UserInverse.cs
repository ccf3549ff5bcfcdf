using static System.FormattableString;

namespace HpMlmc.Statistics;

/// <summary>Inverts a user's continuous distribution function, which may not rise all the way from 0 to 1.</summary>
internal static class UserInverse
{
    /// <summary>The probability that may be missing, as when weights such as 0.3333333 were rounded.</summary>
    public const double Shortfall = 1e-6;

    /// <exception cref="NotSupportedException">More probability than that is missing.</exception>
    public static Func<double, double> Of(
        Func<double, double> distribution,
        double minimum = double.NegativeInfinity,
        double maximum = double.PositiveInfinity
    )
    {
        var inverse = ContinuousInverse.Of(distribution, minimum, maximum);
        (double least, double median, double greatest) = (inverse(0), inverse(0.5), inverse(1));

        // What is missing at a finite maximum is that value's own probability, if the function reaches 1 beyond it.
        double top = distribution(greatest) < 1 - Shortfall ? distribution(double.MaxValue) : distribution(greatest);
        double bottom = least <= Math.BitIncrement(double.MinValue) ? distribution(least) : 0;
        if (top < 1 - Shortfall || bottom > Shortfall)
        {
            string fault =
                bottom > Shortfall ? Invariant($"0: it starts at {bottom}") : Invariant($"1: it ends at {top}");
            throw new NotSupportedException(
                $"Its cumulative distribution function never reaches {fault}. Scale it to rise from 0 to 1, or cut a "
                    + "whole distribution to a range with InputDistribution.Truncated."
            );
        }

        // The little that may be missing goes to where the function levels off, and not to the largest double.
        double low = bottom > 0 ? Bisection.First(x => distribution(x) > bottom, least, median) : double.MinValue;
        double high =
            greatest == double.MaxValue
                ? Bisection.First(x => distribution(x) >= top, median, greatest)
                : double.MaxValue;
        return u => Math.Max(Math.Min(inverse(u), high), low);
    }
}
