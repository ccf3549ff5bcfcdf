namespace HpMlmc.Statistics;

/// <summary>Quantiles in closed form, at location 0 and scale 1, for a probability strictly between 0 and 1.</summary>
internal static class StandardQuantiles
{
    public static double Normal(double u) => NormalQuantile.At(u);

    /// <summary>−ln(1−u), with its digits at small u.</summary>
    public static double Exponential(double u)
    {
        double rest = 1 - u;
        return rest == 1 ? u : Math.Log(rest) * u / (rest - 1);
    }

    public static double Cauchy(double u) => u < 0.5 ? -1 / double.TanPi(u) : 1 / double.TanPi(1 - u);

    public static double Laplace(double u) => u < 0.5 ? Math.Log(2 * u) : -Math.Log(2 * (1 - u));

    public static double Logistic(double u) => Math.Log(u / (1 - u));
}
