using HpMlmc.Models;

namespace HpMlmc;

/// <summary>Something to estimate beside the mean. List it in <see cref="MlmcOptions.Statistics"/>.</summary>
/// <example><c>new MlmcOptions { Statistics = [Statistic.Variance(Tolerance.Relative(0.02))] }</c></example>
public sealed record Statistic
{
    private Statistic(StatisticKind kind, Tolerance? tolerance) => (Kind, Tolerance) = (kind, tolerance);

    /// <summary>The root mean square error that the statistic may have, or null to take what the other samples give.</summary>
    public Tolerance? Tolerance { get; }

    /// <summary>The name of the quantity that it is asked of, or null for every quantity.</summary>
    public string? Quantity { get; private init; }

    internal StatisticKind Kind { get; }

    /// <summary>The variance, to a tolerance of its own. For several values the tolerance is in their norm.</summary>
    /// <param name="tolerance">The tolerance. A relative one is relative to the variance.</param>
    public static Statistic Variance(Tolerance tolerance) =>
        new(StatisticKind.Variance, tolerance ?? throw new ArgumentNullException(nameof(tolerance)));

    /// <summary>The standard deviation, to a tolerance of its own. For several values the tolerance is in their norm.</summary>
    /// <param name="tolerance">The tolerance. A relative one is relative to the standard deviation.</param>
    public static Statistic StandardDeviation(Tolerance tolerance) =>
        new(StatisticKind.StandardDeviation, tolerance ?? throw new ArgumentNullException(nameof(tolerance)));

    /// <summary>The same statistic of one quantity alone.</summary>
    /// <param name="quantity">The quantity's name.</param>
    public Statistic Of(string quantity)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(quantity);
        return this with { Quantity = quantity };
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Kind}{(Quantity is null ? "" : $" of '{Quantity}'")}{(Tolerance is null ? "" : $" to {Tolerance}")}";

    internal bool AppliesTo(string quantity) => Quantity is null || Quantity == quantity;
}
