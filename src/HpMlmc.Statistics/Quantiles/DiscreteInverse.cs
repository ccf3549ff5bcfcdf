using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics;

/// <summary>
/// Quantile functions of distributions on the integers: a table where the mass fits in one, or else a search.
/// </summary>
internal static class DiscreteInverse
{
    public const int MaxTable = 1 << 22;
    public const double NegligibleMass = 1e-22;

    /// <summary>From masses, in any unit, on the whole of a finite support.</summary>
    public static Func<double, double> FromMasses(
        IDiscreteDistribution distribution,
        int first,
        int last,
        Func<int, double> mass
    ) =>
        (long)last - first < MaxTable
            ? Tabulate(first, [.. Enumerable.Range(first, last - first + 1).Select(mass)])
            : Search(distribution);

    /// <summary>
    /// From the ratio P(k+1)/P(k) of a distribution with one peak, which neither overflows nor cancels.
    /// </summary>
    public static Func<double, double> FromRatios(
        IDiscreteDistribution distribution,
        double peak,
        double first,
        double last,
        Func<double, double> ratio
    )
    {
        peak = Math.Clamp(Math.Floor(peak), first, last);
        List<double> masses = [1];
        for (double k = peak; k > first && masses[^1] > NegligibleMass && masses.Count < MaxTable; k--)
        {
            masses.Add(masses[^1] / ratio(k - 1));
        }

        double start = peak - masses.Count + 1;
        masses.Reverse();
        for (double k = peak; k < last && masses[^1] > NegligibleMass && masses.Count < MaxTable; k++)
        {
            masses.Add(masses[^1] * ratio(k));
        }

        return masses.Count < MaxTable ? Tabulate(start, [.. masses]) : Search(distribution);
    }

    /// <summary>From the cumulative distribution function alone.</summary>
    public static Func<double, double> Search(IDiscreteDistribution distribution)
    {
        long first = distribution.Minimum;
        long last = distribution.Maximum;
        const double NearlyAll = 1 - UserInverse.Shortfall;
        if (last < int.MaxValue ? !(Cumulative(last) > NearlyAll) : !(Cumulative(Quantile(NearlyAll)) >= NearlyAll))
        {
            throw new NotSupportedException(
                "Its cumulative distribution function does not reach 1 on the 32-bit integers."
            );
        }

        return Quantile;

        double Cumulative(double k) => distribution.CumulativeDistribution(k);

        double Quantile(double u)
        {
            // Gallops first, since a distribution function may sum every term up to its argument.
            long low = first;
            long high = first;
            for (long step = 1; high < last && Cumulative(high) < u; step *= 2)
            {
                (low, high) = (high + 1, Math.Min(high + step, last));
            }

            while (low < high)
            {
                long middle = (low + high) >> 1;
                (low, high) = Cumulative(middle) >= u ? (low, middle) : (middle + 1, high);
            }

            return low;
        }
    }

    /// <summary>From masses, in any unit, on the integers from the first on. It overwrites them.</summary>
    public static Func<double, double> Tabulate(double first, double[] masses)
    {
        for (int i = 1; i < masses.Length; i++)
        {
            masses[i] += masses[i - 1];
        }

        double total = masses[^1];
        return total > 0 && double.IsFinite(total)
            ? u => first + SortedSearch.FirstAtLeast(masses, u * total)
            : throw new NotSupportedException("Its probabilities have no positive, finite sum.");
    }
}
