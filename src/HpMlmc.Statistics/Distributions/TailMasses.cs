using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics;

/// <summary>A discrete distribution on a range of little probability, from the logarithms of its masses.</summary>
internal static class TailMasses
{
    // A range up to this wide is tabulated whole, so that a gap in it does not pass for the end of the tail.
    private const int ShortRange = 1 << 12;

    /// <summary>The quantile function on the range, or null if the masses are unknown, all zero or too many.</summary>
    public static Func<double, double>? Invert(
        IDiscreteDistribution distribution,
        Marginal whole,
        double lower,
        double upper
    )
    {
        double first = Math.Max(Math.Ceiling(lower), distribution.Minimum);
        double last = Math.Min(Math.Floor(upper), LastValue(distribution));
        bool isLowerTail = last < whole.Quantile(0.5);
        var logMass = LogMassOf(distribution);

        // It walks away from the middle, where the masses are greatest, until they no longer count.
        List<double> logs = [];
        double peak = double.NegativeInfinity;
        for (double step = 0; step <= last - first; step++)
        {
            // The masses are known only on the 32-bit integers, and a distribution may go on beyond them.
            double value = isLowerTail ? last - step : first + step;
            double log = value < int.MaxValue ? TailDensity.OrNaN(k => logMass((int)k), value) : double.NaN;
            if (!(log < double.PositiveInfinity) || logs.Count == DiscreteInverse.MaxTable)
            {
                return null;
            }

            logs.Add(log);
            peak = Math.Max(peak, log);
            if (last - first > ShortRange && Math.Exp(log - peak) < DiscreteInverse.NegligibleMass)
            {
                break;
            }
        }

        if (isLowerTail)
        {
            logs.Reverse();
            first = last - logs.Count + 1;
        }

        return double.IsFinite(peak)
            ? DiscreteInverse.Tabulate(first, [.. logs.Select(log => Math.Exp(log - peak))])
            : null;
    }

    // MathNet's maximum throws for the first of these, and is int.MaxValue for the second.
    private static int LastValue(IDiscreteDistribution distribution) =>
        distribution switch
        {
            ConwayMaxwellPoisson => int.MaxValue,
            BetaBinomial d => d.N,
            _ => distribution.Maximum,
        };

    // These formulas leave out a constant term, which cancels. MathNet's own sum a series at every call, or overflow
    // far out in the tail.
    private static Func<int, double> LogMassOf(IDiscreteDistribution distribution) =>
        distribution switch
        {
            _ when !Marginal.IsMathNet(distribution) => distribution.ProbabilityLn,
            Zipf d => k => -d.S * Math.Log(k),
            ConwayMaxwellPoisson d => k => (k * Math.Log(d.Lambda)) - (d.Nu * SpecialFunctions.FactorialLn(k)),
            BetaBinomial d => k => DiscreteMarginals.LogMass(d, k),
            _ => distribution.ProbabilityLn,
        };
}
