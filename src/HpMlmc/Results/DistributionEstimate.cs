using System.Text.Json.Serialization;

namespace HpMlmc;

/// <summary>The distribution function of a scalar quantity: the probability that it is at most some value.</summary>
public sealed class DistributionEstimate
{
    private readonly Lazy<(IReadOnlyList<DistributionPoint> Points, double Error)> _values;

    [JsonConstructor]
    internal DistributionEstimate(
        IReadOnlyList<DistributionPoint> points,
        double error,
        double? tolerance,
        bool converged
    ) => (_values, Tolerance, Converged) = (new((points, error)), tolerance, converged);

    /// <summary>A function that nobody has asked for, and that is computed only if it is read.</summary>
    internal DistributionEstimate(Func<DistributionEstimate> compute) => _values = new(() => compute()._values.Value);

    /// <summary>
    /// The function at about thirty of its quantiles, in rising order. It never falls, and reaches into each tail as
    /// far as the samples do.
    /// </summary>
    public IReadOnlyList<DistributionPoint> Points => _values.Value.Points;

    /// <summary>The greatest error of the probability at a decile. Every point also has an error of its own.</summary>
    public double Error => _values.Value.Error;

    /// <summary>The absolute tolerance of the probability at each decile, or null if there was none.</summary>
    public double? Tolerance { get; }

    /// <summary>Whether the function has a tolerance and is within it.</summary>
    public bool Converged { get; }
}
