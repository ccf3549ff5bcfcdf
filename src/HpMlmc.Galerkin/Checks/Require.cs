using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>Checks of numbers that users give. NaN and infinity pass none of them.</summary>
internal static class Require
{
    public static double Finite(double value, string name) => Check(true, value, name, "");

    public static double Above(double bound, double value, string name) =>
        Check(value > bound, value, name, " and above", bound);

    public static double AtLeast(double bound, double value, string name) =>
        Check(value >= bound, value, name, " and at least", bound);

    private static double Check(bool holds, double value, string name, string relation, double? bound = null) =>
        holds && double.IsFinite(value)
            ? value
            : throw new ArgumentOutOfRangeException(
                name,
                Invariant($"{name} must be finite{relation}{bound: 0}, but is {value}.")
            );
}
