using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests.Honesty;

/// <summary>The hierarchies on which the error model's constants were chosen.</summary>
internal static class Hierarchies
{
    private static readonly double OneIn100 = Normal.InvCDF(0, 1, 0.99);
    private static readonly double OneIn1000 = Normal.InvCDF(0, 1, 0.999);

    public static IReadOnlyList<Hierarchy> All { get; } =
    [
        new("second order", (l, x, z, _) => 1 + x + H(2 * l) * (1 + z), 1, 0.02, 2) { MostWork = (1.3, 0.017) },
        new("first order", (l, x, z, _) => 1 + x + 0.5 * H(l) * (1 + z), 1, 0.02, 2) { MostWork = (1.3, 0.085) },
        // Two error terms cancel in the second correction.
        new("cancelling", (l, x, z, _) => 1 + x + H(l) - 4 * H(2 * l) / 3 + 0.1 * H(l) * z, 1, 0.02, 2)
        {
            MostWork = (1.4, 0.21),
        },
        // The same in an ordinary equation, before its asymptotic range.
        new("stiff decay", (l, x, _, u) => Euler(x, 2.5 + u, 2 << l), Math.Exp(-2.5) - Math.Exp(-3.5), 5e-3, 2)
        {
            MostWork = (1.4, 0.06),
        },
        // A small smooth term keeps the corrections from being exactly zero before a sample meets the jump.
        new("hidden jump", HiddenJump, 0.5, 0.015, 2) { MostWork = (1.5, 0.42) },
        new("1 in 100", (l, x, z, _) => If(x + 0.3 * H(l) * (1 + z) > OneIn100), 0.01, 1e-3, 2)
        {
            MostWork = (1.1, 0.48),
        },
        new("1 in 1,000", (l, x, z, _) => If(x + 0.3 * H(l) * (1 + z) > OneIn1000), 0.001, 2e-4, 2)
        {
            MostWork = (1.3, 0.55),
        },
        // The mean is by quadrature over u.
        new("exceedance", (l, x, _, u) => If(Euler(x, 0.5 + u, 4 << l) > 0.7), 0.002238, 5e-4, 2)
        {
            MostWork = (3.6, 2.6),
            LeastConverged = 0.55,
        },
        // Noise in a ratio must not add a costly level where a few cheap samples would settle it.
        new("costly", (l, x, z, _) => 1 + x + 0.5 * H(l) * (1 + z), 1, 0.1, 8) { MostWork = (7, 6.9) },
        new("skewed", (l, x, z, _) => 1 + 0.3 * x + 0.3 * H(l) * Math.Exp(z), 1, 0.1, 16) { MostWork = (8.6, 5.5) },
        new("slow", (l, x, z, _) => 1 + x + Math.Pow(0.85, l) * (0.3 + 0.1 * z), 1, 0.1, 1.5)
        {
            MostWork = (3.5, 2.3),
            LeastConverged = 0.1,
        },
        new("noiseless", (l, x, _, _) => 1 + x + 0.5 * H(l), 1, 0.1, 8) { MostWork = (1.3, 1.2) },
        new(
            "stuck level",
            (l, x, _, u) => Euler(x, 0.5 + u, 4 << Math.Min(l, 2)),
            Math.Exp(-0.5) - Math.Exp(-1.5),
            1e-3,
            2
        )
        {
            MostWork = (1.5, 0.017),
            IsStuck = true,
        },
        new("hidden jump, quasi", HiddenJump, 0.5, 0.015, 2)
        {
            MostWork = (0.41, 0.42),
            Sampling = SamplingMethod.QuasiMonteCarlo,
        },
        // An error of level 0 alone scatters so much that the jump does not show in the first correction.
        new("drowned jump, quasi", DrownedJump, 0.5, 0.015, 2)
        {
            MostWork = (0.28, 0.24),
            Sampling = SamplingMethod.QuasiMonteCarlo,
        },
        // 10, 20, 30 cells, of which the estimator is told nothing.
        new("linear refinement", (l, x, z, _) => 1 + 0.3 * x + (1 + 0.3 * z) / ((l + 1) * (l + 1)), 1, 0.04, 1)
        {
            MostWork = (1.4, 0.32),
            Work = l => l + 1,
        },
        new("linear refinement, first order", (l, x, z, _) => 1 + 0.3 * x + 0.2 * (1 + 0.3 * z) / (l + 1), 1, 0.06, 1)
        {
            MostWork = (3.3, 2.7),
            Work = l => l + 1,
        },
    ];

    private static double H(int level) => Math.ScaleB(1, -level);

    private static double If(bool condition) => condition ? 1 : 0;

    private static double Euler(double x, double rate, int steps) => (1 + 0.1 * x) * Math.Pow(1 - rate / steps, steps);

    private static double HiddenJump(int level, double x, double z, double u) =>
        (1 + 0.01 * H(level)) * z + If(x + 0.3 * H(level) > 0);

    private static double DrownedJump(int level, double x, double z, double u) =>
        HiddenJump(level, x, z, u) + (level == 0 ? Math.Sin(2 * x + z) : 0);
}
