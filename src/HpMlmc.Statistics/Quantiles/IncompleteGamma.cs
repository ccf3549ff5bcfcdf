using MathNet.Numerics;

namespace HpMlmc.Statistics;

/// <summary>
/// The regularised incomplete gamma functions. MathNet takes any argument below 1e-15 for zero, but a small shape has
/// much of its mass there.
/// </summary>
internal static class IncompleteGamma
{
    private const double Tiny = 1e-14;

    public static double Lower(double shape, double x) =>
        x < Tiny
            ? Math.Exp((shape * Math.Log(x)) - SpecialFunctions.GammaLn(shape + 1))
            : SpecialFunctions.GammaLowerRegularized(shape, x);

    public static double Upper(double shape, double x) =>
        x < 1 ? 1 - Lower(shape, x) : SpecialFunctions.GammaUpperRegularized(shape, x);
}
