using static System.FormattableString;

namespace HpMlmc.Statistics;

/// <summary>
/// How widely a value scatters about its mean. It is no plain number, so that a standard deviation cannot be taken for
/// a coefficient of variation.
/// </summary>
public sealed class Spread
{
    private readonly double _size;
    private readonly bool _isRelative;

    private Spread(double size, bool isRelative) => (_size, _isRelative) = (size, isRelative);

    /// <summary>A standard deviation.</summary>
    /// <param name="deviation">A positive number, in the unit of the value.</param>
    /// <exception cref="ArgumentException">It is not positive and finite.</exception>
    public static Spread StandardDeviation(double deviation) =>
        new(Positive(deviation, "standard deviation", nameof(deviation)), isRelative: false);

    /// <summary>A coefficient of variation, which is the standard deviation over the size of the mean.</summary>
    /// <param name="coefficient">A positive number, such as 0.15 for 15%.</param>
    /// <exception cref="ArgumentException">It is not positive and finite.</exception>
    public static Spread CoefficientOfVariation(double coefficient) =>
        new(Positive(coefficient, "coefficient of variation", nameof(coefficient)), isRelative: true);

    /// <summary>The standard deviation of a value with this mean.</summary>
    internal double DeviationAt(double mean) => _isRelative ? _size * Math.Abs(mean) : _size;

    private static double Positive(double size, string what, string parameter) =>
        size > 0 && double.IsFinite(size)
            ? size
            : throw new ArgumentException(Invariant($"A {what} must be positive and finite, not {size}."), parameter);
}
