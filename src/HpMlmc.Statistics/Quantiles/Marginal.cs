using System.Globalization;
using System.Reflection;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics;

/// <summary>A distribution as the inputs need it: its quantile function, and a text that identifies it.</summary>
internal sealed class Marginal(string description, Func<double, double> quantile)
{
    private static readonly double[] _probes = [0.001, 0.1, 0.3, 0.5, 0.7, 0.9, 0.999];

    /// <summary>Run directories hold this text, so it must not change.</summary>
    public string Description => description;

    /// <exception cref="NotSupportedException">The distribution cannot be inverted; the message says why.</exception>
    public static Marginal Of(IUnivariateDistribution distribution)
    {
        // A subclass may implement the interface anew, so only MathNet's own types are taken by their parameters.
        bool isMathNet = distribution.GetType().Assembly == typeof(Normal).Assembly;
        Marginal marginal = (isMathNet ? ContinuousMarginals.Find(distribution) ?? DiscreteMarginals.Find(distribution) : null)
            ?? FromDistributionFunction(distribution);
        return _probes.Any(u => double.IsNaN(marginal.Quantile(u))) || Math.Abs(marginal.Quantile(0.5)) == double.MaxValue
            ? throw new NotSupportedException($"The quantiles of {marginal.Description} are not finite.")
            : marginal;
    }

    public static Marginal Named(string family, ReadOnlySpan<double> parameters, Func<double, double> quantile) =>
        new($"{family}({NumberText.Join(parameters)})", quantile);

    /// <summary>The value at a probability strictly between 0 and 1. A tail that overflows ends at the largest double.</summary>
    public double Quantile(double u)
    {
        double value = quantile(u);
        return double.IsInfinity(value) ? Math.CopySign(double.MaxValue, value) : value;
    }

    private static Marginal FromDistributionFunction(IUnivariateDistribution original)
    {
        // A shallow copy, so that setting a parameter later does not change the inputs.
        MethodInfo clone = typeof(object).GetMethod(nameof(MemberwiseClone), BindingFlags.Instance | BindingFlags.NonPublic)!;
        var copy = (IUnivariateDistribution)clone.Invoke(original, null)!;
        Func<double, double> inverse = copy switch
        {
            IDiscreteDistribution discrete => DiscreteInverse.Search(discrete),
            IContinuousDistribution continuous =>
                ContinuousInverse.Of(copy.CumulativeDistribution, continuous.Minimum, continuous.Maximum),
            _ => ContinuousInverse.Of(copy.CumulativeDistribution),
        };

        // Its parameters are unknown, so quantiles stand for them, rounded to survive a change of platform.
        IEnumerable<string> quantiles = _probes.Select(u => inverse(u).ToString("G10", CultureInfo.InvariantCulture));
        return new Marginal($"{copy.GetType().Name} with quantiles ({string.Join(", ", quantiles)})", inverse);
    }
}
