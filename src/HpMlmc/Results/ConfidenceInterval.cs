using HpMlmc.Results;

namespace HpMlmc;

/// <summary>
/// A range that holds the true value in about 95% of runs or more. It allows for both sampling and bias.
/// </summary>
/// <param name="Lower">The lower end. It may be infinite where the error is unknown.</param>
/// <param name="Upper">The upper end. It is infinite where the error is unknown.</param>
public readonly record struct ConfidenceInterval(double Lower, double Upper)
{
    /// <summary>Whether a value lies in the range.</summary>
    /// <param name="value">The value.</param>
    public bool Contains(double value) => Lower <= value && value <= Upper;

    /// <summary>The two ends, down to the second digit of their distance.</summary>
    public override string ToString() =>
        double.IsFinite(Upper - Lower)
            ? $"{Format.Value(Lower, (Upper - Lower) / 2)} to {Format.Value(Upper, (Upper - Lower) / 2)}"
            : "unknown";

    /// <summary>The range within a margin of a value, but not below a least one.</summary>
    internal static ConfidenceInterval Around(double value, double? margin, double least = double.NegativeInfinity) =>
        margin is { } known && double.IsFinite(value + known)
            ? new(Math.Max(value - known, least), Math.Max(value + known, least))
            : new(least, double.PositiveInfinity);
}
