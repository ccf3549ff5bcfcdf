using System.Reflection;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics;

/// <summary>A distribution as the inputs need it: its quantile function, and a text that identifies it.</summary>
internal sealed class Marginal(string description, Func<double, double> quantile)
{
    private static readonly double[] _probes = [0.001, 0.1, 0.3, 0.5, 0.7, 0.9, 0.999];

    /// <summary>Run directories hold this text, so it must not change.</summary>
    public string Description => description;

    /// <summary>
    /// The density's logarithm, but for a constant, and the least value, if a law of this library's own knows them.
    /// </summary>
    public (Func<double, double> Log, double Minimum)? Density { get; init; }

    /// <exception cref="NotSupportedException">The distribution cannot be inverted; the message says why.</exception>
    public static Marginal Of(IUnivariateDistribution distribution)
    {
        var marginal = (distribution as IHasMarginal)?.Marginal
            ?? (IsMathNet(distribution) ? FromParameters(distribution) : null)
            ?? FromDistributionFunction(distribution);
        return _probes.Any(u => double.IsNaN(marginal.Quantile(u)))
            ? throw new NotSupportedException($"The quantiles of {marginal.Description} are not finite.")
            : marginal;
    }

    /// <summary>
    /// The same for a user's argument that is to be drawn from. The error starts with the subject, which says what it
    /// was for.
    /// </summary>
    public static Marginal Require(IUnivariateDistribution distribution, string subject)
    {
        var marginal = RequireInverse(distribution, subject);
        Overflow.Refuse(distribution, marginal, subject);
        return marginal;
    }

    /// <summary>The same, however far the draws reach.</summary>
    public static Marginal RequireInverse(IUnivariateDistribution distribution, string subject)
    {
        ArgumentNullException.ThrowIfNull(distribution);
        try
        {
            return Of(distribution);
        }
        catch (Exception error) when (error is NotSupportedException or NotImplementedException or ArgumentException)
        {
            throw new ArgumentException(
                $"{subject} needs a cumulative distribution function that can be inverted, "
                    + $"and this {distribution.GetType().Name} has none. {error.Message}",
                nameof(distribution),
                error
            );
        }
    }

    /// <summary>
    /// A subclass may implement the interface anew, so only MathNet's own types are known by their parameters.
    /// </summary>
    public static bool IsMathNet(IUnivariateDistribution distribution) =>
        distribution.GetType().Assembly == typeof(Normal).Assembly;

    /// <summary>A shallow copy, so that setting a parameter later does not change the inputs.</summary>
    public static IUnivariateDistribution Copy(IUnivariateDistribution original)
    {
        var clone = typeof(object).GetMethod(nameof(MemberwiseClone), BindingFlags.Instance | BindingFlags.NonPublic)!;
        return (IUnivariateDistribution)clone.Invoke(original, null)!;
    }

    public static Marginal Named(string family, ReadOnlySpan<double> parameters, Func<double, double> quantile) =>
        new($"{family}({NumberText.Join(parameters)})", quantile);

    /// <summary>
    /// The value at a probability strictly between 0 and 1. A tail that overflows ends at the largest double.
    /// </summary>
    public double Quantile(double u)
    {
        double value = quantile(u);
        return double.IsInfinity(value) ? Math.CopySign(double.MaxValue, value) : value;
    }

    private static Marginal? FromParameters(IUnivariateDistribution distribution) =>
        ContinuousMarginals.Find(distribution) ?? DiscreteMarginals.Find(distribution);

    private static Marginal FromDistributionFunction(IUnivariateDistribution original)
    {
        var copy = Copy(original);
        var inverse = copy switch
        {
            IDiscreteDistribution discrete => DiscreteInverse.Search(discrete),
            IContinuousDistribution continuous => UserInverse.Of(
                copy.CumulativeDistribution,
                continuous.Minimum,
                continuous.Maximum
            ),
            _ => UserInverse.Of(copy.CumulativeDistribution),
        };

        // Its parameters are unknown, so quantiles stand for them.
        var quantiles = _probes.Select(u => NumberText.Rounded(inverse(u)));
        return new Marginal($"{copy.GetType().Name} with quantiles ({string.Join(", ", quantiles)})", inverse);
    }
}
