namespace HpMlmc.TestSupport;

/// <summary>
/// ((1 + a·x)·u′)′ = −50·Z² on (0, 1) with u = 0 at both ends, a ~ U(0, 1), Z ~ N(0, 1), and Q = ∫u dx.
/// The exact figures come from quadrature over a and Z.
/// </summary>
internal static class EllipticProblem
{
    public const double Mean = 3.4171182;
    public const double Variance = 23.76331;

    public static readonly double[] LevelMeans = [2.534157, 0.6600127, 0.1670634, 0.04190445, 0.01048495];
    public static readonly double[] LevelVariances = [13.10930, 0.8806105, 0.05628610, 3.539175e-3, 2.215394e-4];

    /// <summary>The number of cells.</summary>
    public static double Work(int level) => 2 << level;

    /// <summary>
    /// Central differences and the trapezoidal rule. The flux falls by h·f from cell to cell, which spares a linear
    /// solve.
    /// </summary>
    public static double Solve(int level, double a, double z)
    {
        int cells = 2 << level;
        double h = 1.0 / cells;
        double s0 = 0,
            s1 = 0,
            s2 = 0;
        for (int i = 0; i < cells; i++)
        {
            double x = (i + 0.5) * h;
            double resistance = h / (1 + (a * x));
            (s0, s1, s2) = (s0 + resistance, s1 + (resistance * x), s2 + (resistance * x * x));
        }

        return 50 * z * z * (s2 - (s1 * s1 / s0));
    }
}
