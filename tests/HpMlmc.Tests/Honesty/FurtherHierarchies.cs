using MathNet.Numerics.Distributions;

namespace HpMlmc.Tests.Honesty;

/// <summary>Ten more hierarchies with known means, which come from engineering.</summary>
internal static class FurtherHierarchies
{
    public static IReadOnlyList<Hierarchy> All { get; } =
    [
        // Two error terms nearly cancel between levels 2 and 3. In the limit only 2 + 0.6x is left.
        new("diffusion against dispersion", Transport, Mean: 2, Tolerance: 0.015, CostRatio: 2)
        {
            MostWork = (1.4, 0.22),
        },
        // Coarse steps get the phase wrong. The mean is that of cos w for w uniform on (8, 10).
        new("oscillator", Oscillator, Mean: (Math.Sin(10) - Math.Sin(8)) / 2, Tolerance: 0.01, CostRatio: 2)
        {
            MostWork = (1.3, 0.035),
        },
        // A jump under a small smooth error. In the limit a step of 1.2 is taken with probability 0.35.
        new("relief valve", ReliefValve, Mean: 3 - 1.2 * 0.35, Tolerance: 0.015, CostRatio: 2)
        {
            MostWork = (2, 0.98),
        },
        // A rare event. The log of the exact deflection is normal with variance 0.25^2 + 0.1^2.
        new(
            "deflection limit",
            DeflectionLimit,
            Mean: Normal.CDF(0, 1, -Math.Log(1.8) / Math.Sqrt(0.0725)),
            Tolerance: 1.5e-3,
            CostRatio: 2
        )
        {
            MostWork = (2.9, 2.5),
        },
        // Costly levels. The limit is pi times a lognormal factor whose mean is exp(0.15^2 / 2).
        new("natural frequency", Frequency, Mean: Math.PI * Math.Exp(0.01125), Tolerance: 0.04, CostRatio: 12)
        {
            MostWork = (7.2, 6.8),
        },
        // Skewed corrections. In the limit only 1.5 + 0.25x is left.
        new("flaw stress", FlawStress, Mean: 1.5, Tolerance: 0.07, CostRatio: 10) { MostWork = (5.6, 7.1) },
        // An error of order 0.3. The limit is lognormal, with mean exp(0.3^2 / 2).
        new("sharp corner", SharpCorner, Mean: Math.Exp(0.045), Tolerance: 0.06, CostRatio: 1.8)
        {
            MostWork = (5.6, 5.3),
            LeastConverged = 0.4,
        },
        // The error alternates in sign. The mean is that of 2 / (1 + k) for k uniform on (0.35, 0.55).
        new("coupling iteration", Coupling, Mean: 10 * Math.Log(1.55 / 1.35), Tolerance: 0.01, CostRatio: 2)
        {
            MostWork = (1.3, 0.13),
        },
        // The steps are capped from level 3 on. The mean is that of 1 - exp(-r) for r uniform on (1.2, 2).
        new("capped steps", CappedSteps, Mean: 1 - (Math.Exp(-1.2) - Math.Exp(-2)) / 0.8, Tolerance: 2e-3, CostRatio: 2)
        {
            MostWork = (1.8, 0.18),
            IsStuck = true,
        },
        // A kink that coarse levels seldom reach. The mean is Black's formula, integrated over u by quadrature.
        new("overflow, quasi", Overflow, Mean: 0.096570223372, Tolerance: 8e-3, CostRatio: 2)
        {
            MostWork = (0.98, 0.96),
            Sampling = SamplingMethod.QuasiMonteCarlo,
        },
    ];

    private static double Step(int level) => Math.Pow(2, -level);

    private static double Transport(int level, double x, double z, double u)
    {
        double h = Step(level);
        return 2 + 0.6 * x - 0.62 * h * (1 + 0.15 * z) + 1.7 * h * h * (0.9 + 0.2 * u) - 0.45 * h * h * h;
    }

    // The trapezoidal rule for y'' = -w^2 y over a unit of time.
    private static double Oscillator(int level, double x, double z, double u)
    {
        double n = 2 / Step(level);
        double w = 8 + 2 * u;
        return (1 + 0.1 * x) * Math.Cos(2 * n * Math.Atan(w / (2 * n)));
    }

    private static double ReliefValve(int level, double x, double z, double u)
    {
        double h = Step(level);
        bool opens = u - 0.09 * h * (1 + 0.3 * z) > 0.65;
        return 3 + 0.5 * x * (1 - 0.015 * h * h) - (opens ? 1.2 : 0);
    }

    // A coarse mesh is too stiff.
    private static double DeflectionLimit(int level, double x, double z, double u)
    {
        double stiffening = 1 + 0.22 * Math.Pow(Step(level), 1.5) * (0.5 + u);
        return Math.Exp(0.25 * x - 0.1 * z) / stiffening > 1.8 ? 1 : 0;
    }

    // The lowest mode by central differences, with a wave speed that the mesh resolves to first order.
    private static double Frequency(int level, double x, double z, double u)
    {
        double n = 2 / Step(level);
        return 2 * n * Math.Sin(Math.PI / (2 * n)) * Math.Exp(0.15 * x + (0.1 * z - 0.06) / n);
    }

    // The error grows with the square of an exponentially distributed flaw size.
    private static double FlawStress(int level, double x, double z, double u)
    {
        double size = -Math.Log(Math.Max(1 - u, 1e-16));
        return 1.5 + 0.25 * x - 0.2 * Math.Pow(Step(level), 1.2) * size * size;
    }

    private static double SharpCorner(int level, double x, double z, double u) =>
        Math.Exp(0.3 * x) * (1 - Math.Pow(Step(level), 0.3) * (0.2 + 0.1 * u + 0.04 * z));

    // The iteration y <- load - k y, run level + 2 times from zero.
    private static double Coupling(int level, double x, double z, double u)
    {
        double k = 0.35 + 0.2 * u;
        return (2 + 0.3 * x) * (1 - Math.Pow(-k, level + 2)) / (1 + k);
    }

    // Backward Euler for a charging capacitor, with at most 20 steps.
    private static double CappedSteps(int level, double x, double z, double u)
    {
        double n = Math.Min(3 / Step(level), 20);
        return (1 + 0.05 * x) * (1 - Math.Pow(1 + (1.2 + 0.8 * u) / n, -n));
    }

    // Forward Euler for exponential growth, and what spills over a capacity of 4.
    private static double Overflow(int level, double x, double z, double u)
    {
        double n = 1 / Step(level);
        return Math.Max(Math.Exp(0.25 * x) * Math.Pow(1 + (0.9 + 0.4 * u) / n, n) - 4, 0);
    }
}
