using HpMlmc.Models;

namespace HpMlmc;

/// <summary>Something to estimate beside the mean. List it in <see cref="MlmcOptions.Statistics"/>.</summary>
/// <remarks>
/// A tolerance is the root mean square error that the statistic may have, and a relative one is relative to the
/// statistic. A statistic with no tolerance asks for no samples of its own, and is estimated from those there are.
/// </remarks>
/// <example>
/// <code>
/// var options = new MlmcOptions { Statistics = [Statistic.ProbabilityAbove(20, 1e-3), Statistic.Quantile(0.95)] };
/// var result = await Mlmc.EstimateAsync(model, options);
/// Console.WriteLine(result.Statistics[0]);
/// </code>
/// </example>
public sealed class Statistic
{
    internal const string VarianceName = "variance";
    internal const string DeviationName = "standard deviation";

    private Statistic(StatisticKind kind, Tolerance? tolerance, double argument = 0) =>
        (Kind, Tolerance, Argument) = (kind, tolerance, argument);

    /// <summary>The root mean square error that the statistic may have, or null if it has no tolerance.</summary>
    internal Tolerance? Tolerance { get; }

    /// <summary>The name of the quantity that it is asked of, or null for every quantity that it suits.</summary>
    internal string? Quantity { get; private init; }

    internal StatisticKind Kind { get; }

    /// <summary>The threshold or the probability.</summary>
    internal double Argument { get; }

    internal IReadOnlyList<InputGroup> Groups { get; private init; } = [];

    /// <summary>Whether it rests on each sample's values, and not on their moments alone.</summary>
    internal bool NeedsRows => Kind is not (StatisticKind.Variance or StatisticKind.StandardDeviation);

    /// <summary>Whether each sample must also solve mixtures of its input with another.</summary>
    internal bool NeedsMixedInputs => Kind == StatisticKind.SobolIndices;

    /// <summary>Whether it is read from the distribution of a scalar.</summary>
    internal bool IsRisk => NeedsRows && !NeedsMixedInputs;

    internal bool IsOneRiskFigure => IsRisk && Kind != StatisticKind.Distribution;

    internal string Name =>
        Kind switch
        {
            StatisticKind.Variance => VarianceName,
            StatisticKind.StandardDeviation => DeviationName,
            StatisticKind.ProbabilityAbove => Invariant($"probability above {Argument}"),
            StatisticKind.ProbabilityBelow => Invariant($"probability below {Argument}"),
            StatisticKind.Quantile => Invariant($"quantile {Argument}"),
            StatisticKind.Cvar => Invariant($"CVaR {Argument}"),
            StatisticKind.Distribution => "distribution function",
            _ => "Sobol′ indices",
        };

    /// <summary>The variance, to a tolerance of its own. For several values the tolerance is in their norm.</summary>
    /// <param name="tolerance">The tolerance.</param>
    public static Statistic Variance(Tolerance tolerance) =>
        new(StatisticKind.Variance, tolerance ?? throw new ArgumentNullException(nameof(tolerance)));

    /// <summary>The standard deviation, to a tolerance of its own. For several values it is in their norm.</summary>
    /// <param name="tolerance">The tolerance.</param>
    public static Statistic StandardDeviation(Tolerance tolerance) =>
        new(StatisticKind.StandardDeviation, tolerance ?? throw new ArgumentNullException(nameof(tolerance)));

    /// <summary>The probability that a scalar quantity is greater than a threshold.</summary>
    /// <param name="threshold">The threshold.</param>
    /// <param name="tolerance">The tolerance, if it has one.</param>
    public static Statistic ProbabilityAbove(double threshold, Tolerance? tolerance = null) =>
        new(StatisticKind.ProbabilityAbove, tolerance, Threshold(threshold));

    /// <summary>The probability that a scalar quantity is less than a threshold.</summary>
    /// <param name="threshold">The threshold.</param>
    /// <param name="tolerance">The tolerance, if it has one.</param>
    public static Statistic ProbabilityBelow(double threshold, Tolerance? tolerance = null) =>
        new(StatisticKind.ProbabilityBelow, tolerance, Threshold(threshold));

    /// <summary>The least value that a scalar quantity stays within with some probability.</summary>
    /// <param name="probability">The probability, such as 0.95 for the 95th percentile.</param>
    /// <param name="tolerance">The tolerance in the quantity's unit, if it has one.</param>
    public static Statistic Quantile(double probability, Tolerance? tolerance = null) =>
        new(StatisticKind.Quantile, tolerance, Probability(probability));

    /// <summary>The mean of a scalar quantity beyond a quantile, known as the conditional value at risk.</summary>
    /// <param name="probability">The quantile's probability. With 0.95 it is the mean of the greatest 5%.</param>
    /// <param name="tolerance">The tolerance in the quantity's unit, if it has one.</param>
    public static Statistic Cvar(double probability, Tolerance? tolerance = null) =>
        new(StatisticKind.Cvar, tolerance, Probability(probability));

    /// <summary>
    /// The distribution function of a scalar quantity, as <see cref="QuantityEstimate.Distribution"/>.
    /// </summary>
    /// <param name="tolerance">The absolute tolerance of the probability at each decile, if it has one.</param>
    public static Statistic Distribution(Tolerance? tolerance = null) =>
        new(StatisticKind.Distribution, Absolute(tolerance));

    /// <summary>
    /// The first-order and the total Sobol′ index of each input, named "first a" and "total a" for an input a. They are
    /// the shares of the variance that it causes alone, and with the others. With d inputs or groups, each sample
    /// then takes d + 2 times as many solves.
    /// </summary>
    /// <param name="tolerance">The absolute tolerance of each index, if they have one.</param>
    public static Statistic SobolIndices(Tolerance? tolerance = null) =>
        new(StatisticKind.SobolIndices, Absolute(tolerance));

    /// <summary>The same statistic of one quantity alone.</summary>
    /// <param name="quantity">The quantity's name.</param>
    public Statistic Of(string quantity)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(quantity);
        return new(Kind, Tolerance, Argument) { Quantity = quantity, Groups = Groups };
    }

    /// <summary>The same Sobol′ indices with some inputs taken as one.</summary>
    /// <param name="name">The name of the group.</param>
    /// <param name="inputs">The names of its inputs.</param>
    /// <exception cref="InvalidOperationException">The statistic is not <see cref="SobolIndices"/>.</exception>
    public Statistic Grouping(string name, params IEnumerable<string> inputs)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(inputs);
        return Kind == StatisticKind.SobolIndices
            ? new(Kind, Tolerance) { Quantity = Quantity, Groups = [.. Groups, new InputGroup(name, [.. inputs])] }
            : throw new InvalidOperationException(
                $"Only Sobol' indices take groups of inputs, and this is the {Name}."
            );
    }

    /// <summary>What is asked, of which quantity, and to what tolerance.</summary>
    public override string ToString() =>
        $"{Name}{(Quantity is null ? "" : $" of '{Quantity}'")}"
        + (Tolerance is null ? "" : Invariant($" to {Tolerance.Value}{(Tolerance.IsRelative ? " of its value" : "")}"));

    internal bool AppliesTo(ModelQuantity quantity) =>
        (Quantity is null || Quantity == quantity.Name) && (!IsRisk || quantity.IsScalar);

    /// <summary>Whether its true value can never exceed another's, of the same quantity.</summary>
    internal bool NeverExceeds(Statistic other) =>
        (Kind, other.Kind) switch
        {
            (StatisticKind.ProbabilityAbove, StatisticKind.ProbabilityAbove) => Argument >= other.Argument,
            (StatisticKind.ProbabilityBelow, StatisticKind.ProbabilityBelow) => Argument <= other.Argument,
            (StatisticKind.Quantile, StatisticKind.Quantile) => Argument <= other.Argument,
            (StatisticKind.Quantile or StatisticKind.Cvar, StatisticKind.Cvar) => Argument <= other.Argument,
            _ => false,
        };

    private static Tolerance? Absolute(Tolerance? tolerance) =>
        tolerance is { IsRelative: true }
            ? throw new ArgumentException(
                "These figures lie between 0 and 1 and may be 0, so give them an absolute tolerance."
            )
            : tolerance;

    private static double Threshold(double threshold) =>
        double.IsFinite(threshold)
            ? threshold
            : throw new ArgumentException(Invariant($"A threshold must be finite, not {threshold}."));

    private static double Probability(double probability) =>
        probability is > 0 and < 1
            ? probability
            : throw new ArgumentException(
                Invariant($"A probability must lie between 0 and 1, such as 0.95 for 95%, not {probability}.")
            );
}
