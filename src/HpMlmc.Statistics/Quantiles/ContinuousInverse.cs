namespace HpMlmc.Statistics;

/// <summary>
/// Inverts a continuous distribution function numerically. A table of quantiles brackets each root closely.
/// </summary>
internal sealed class ContinuousInverse
{
    // The table is even in the log-odds. Nearer to 1 than its end, a distribution function is mostly rounding error.
    private const double LogOddsRange = 32;
    private const int Intervals = 256;
    private const int SecantSteps = 12;

    private readonly Func<double, double> _distribution;
    private readonly double _minimum;
    private readonly double _maximum;
    private readonly double[] _values = new double[Intervals + 1];
    private readonly double[] _probabilities = new double[Intervals + 1];

    private ContinuousInverse(Func<double, double> distribution, double minimum, double maximum)
    {
        (_distribution, _minimum, _maximum) = (distribution, minimum, maximum);
        double start = Math.Clamp(0, minimum, maximum);
        double low = Walk(start, -1, x => Probability(x) < Target(0));
        double high = Walk(start, 1, x => Probability(x) >= Target(Intervals));
        if (Probability(low) > 0.5 || Probability(high) < 0.5)
        {
            throw new NotSupportedException("Its cumulative distribution function does not rise from 0 to 1.");
        }

        for (int i = 0; i <= Intervals; i++)
        {
            double target = Target(i);
            low = _values[i] = Bisection.First(x => Probability(x) >= target, low, high);
            _probabilities[i] = Math.Max(Probability(low), i == 0 ? 0 : _probabilities[i - 1]);
        }
    }

    public static Func<double, double> Of(
        Func<double, double> distribution,
        double minimum = double.NegativeInfinity,
        double maximum = double.PositiveInfinity
    ) =>
        new ContinuousInverse(
            distribution,
            Math.Max(minimum, double.MinValue),
            Math.Min(maximum, double.MaxValue)
        ).Quantile;

    private static double Target(int knot) => 1 / (1 + Math.Exp(LogOddsRange * (1 - (2.0 * knot / Intervals))));

    private double Quantile(double u)
    {
        int above = SortedSearch.FirstAtLeast(_probabilities, u);
        if (above == 0 || above > Intervals)
        {
            return _values[Math.Min(above, Intervals)];
        }

        // False position with Anderson and Björck's damping of the stale end; bisection takes over if that stalls.
        (double stale, double staleError) = (_values[above - 1], _probabilities[above - 1] - u);
        (double latest, double latestError) = (_values[above], _probabilities[above] - u);
        for (int step = 0; Math.Abs(latestError) > 1e-14 * Math.Min(u, 1 - u); step++)
        {
            (double low, double high) = (Math.Min(stale, latest), Math.Max(stale, latest));
            double x = latest + ((stale - latest) * (latestError / (latestError - staleError)));
            if (x == latest && Math.Abs(latestError) < 1e-12)
            {
                break;
            }

            if (step >= SecantSteps || !(x > low && x < high))
            {
                x = Bisection.Middle(low, high);
                if (x <= low || x >= high)
                {
                    return high;
                }
            }

            double error = Probability(x) - u;
            if ((error < 0) == (latestError < 0))
            {
                double damping = 1 - (error / latestError);
                staleError *= damping > 0 ? damping : 0.5;
            }
            else
            {
                (stale, staleError) = (latest, latestError);
            }

            (latest, latestError) = (x, error);
        }

        return latest;
    }

    // Steps outwards, since many distribution functions fail far beyond their mass.
    private double Walk(double start, double step, Func<double, bool> isFarEnough)
    {
        double end = step < 0 ? _minimum : _maximum;
        double x = start;
        for (; x != end && !isFarEnough(x); step *= 2)
        {
            x = Math.Clamp(start + step, _minimum, _maximum);
        }

        return x;
    }

    private double Probability(double x)
    {
        double probability = x <= _minimum ? 0 : _distribution(x);
        return double.IsNaN(probability)
            ? throw new NotSupportedException(
                FormattableString.Invariant($"Its cumulative distribution function is NaN at {x}.")
            )
            : probability;
    }
}
