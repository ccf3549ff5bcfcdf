using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;
using static System.Math;
using static HpMlmc.Tests.Questions.KnownQuestions;

namespace HpMlmc.Tests.Questions;

/// <summary>Failure probabilities P(g &lt; 0) whose limit states mislead a fitted model, and a far CVaR.</summary>
internal static class FreshFailures
{
    private static readonly Statistic Failure = Statistic.ProbabilityBelow(0, Tolerance.Relative(0.1));
    private static readonly double[] SlowWave = Wave(3);
    private static readonly double[] FastWave = Wave(8);

    public static IReadOnlyList<Question> All { get; } =
    [
        // The margin in metres hides the other two until they fail. Closed form for three independent pairs.
        Of(
            "mixed units",
            Named([
                Median(3.5e8, 0.08),
                Median(1.5e8, 0.16),
                Median(3.2, 0.15),
                Median(1, 0.2),
                Median(4e-3, 0.1),
                Median(1.1e-3, 0.25),
            ]),
            x => Min(x[0] - x[1], Min(x[2] - x[3], x[4] - x[5])),
            3.5409e-6
        ),
        // Five regions in an oblique plane. Quadrature over the angle.
        Of("five petals", Normals(6), Petals, 1.5413e-6),
        // A corner of three planes. Quadrature over the shared input.
        Of(
            "three in parallel",
            Normals(4),
            z =>
                Max(
                    3.4 - 0.8 * z[0] - 0.6 * z[1],
                    Max(5 * (3.6 - 0.8 * z[0] - 0.6 * z[2]), 0.2 * (3.8 - 0.8 * z[0] - 0.6 * z[3]))
                ),
            2.5840e-6
        ),
        // The size spans dozens of decades, and z4 and z5 change only the size. Quadrature over z3.
        Of(
            "runaway",
            Normals(5),
            z => Exp(3 * z[3] - z[4]) * Sinh(4 * (5.95 - 0.6 * z[0] - 0.8 * z[1] - 0.03 * z[2] * z[2])),
            1.6791e-9
        ),
        // Quadrature over the load and the noise, which acts as an independent uniform input.
        Of(
            "noisy load",
            Named([new Weibull(12, 10), Gumbel(3, 0.45)]),
            x => x[0] - x[1] * (1 + 0.15 * Noise(x)),
            6.6140e-6
        ),
        // The margin grows on the way to an oblique cliff. Quadrature over that direction and z9.
        Of("snap through", Normals(10), SnapThrough, 7.5338e-7),
        // A parabola, by quadrature, and an independent wedge, in closed form.
        Of(
            "go or no go",
            Normals(5),
            z => z[0] + 0.06 * z[1] * z[1] > 4.4 || (z[2] + z[3] < -3.9 * Sqrt(2) && z[4] > 0.5) ? -1 : 1,
            2.2751e-5
        ),
        // One to four lost bolts matter about equally. A sum over their number, and quadrature over the strength.
        Of(
            "lost bolts",
            Named([new Binomial(0.02, 8), Median(10, 0.08), Gumbel(28, 3.2)]),
            x => (8 - x[0]) * x[1] * (x[0] > 0 ? 0.85 : 1) - x[2],
            5.3046e-6
        ),
        // Two opposite regions under a copula. Quadrature over two normal scores, with the third in closed form.
        Of("too low or too high", Sea(), x => Min(x[2] - x[0] - 0.7 * x[1], 11.9 + x[0] - x[2]), 3.3831e-6),
        // All inputs matter, through two orthonormal directions, and there is no linear trend. Quadrature over one.
        Of(
            "two waves of 100 inputs",
            Normals(100),
            z => 5.5 - Abs(Dot(SlowWave, z) - 0.05) - 0.6 * Sin(1.5 * Dot(FastWave, z)),
            2.3155e-7
        ),
        // Coarse meshes smooth away the notch, which holds most of the probability. Two half-spaces in the limit.
        OnLevels(
            "notch on levels",
            Normals(4),
            (h, z) =>
                Min(4.6 - (z[0] + z[1]) / Sqrt(2) - 0.4 * h * h, 6 - Exp(-4 * h * h) * (1.6 + (z[2] - z[3]) / Sqrt(2))),
            7.5250e-6
        ),
        // A heavier tail takes over near the quantile, 14.584. Quadrature of the closed-form tail.
        new(
            "CVaR of two tails",
            Normals(7),
            (_, y) => TwoTails(y.Values.ToArray()),
            Statistic.Cvar(1 - 1e-5, Tolerance.Relative(0.02)),
            [16.317]
        ),
    ];

    public static Question Of(string name, RandomInputs inputs, Func<double[], double> g, double exact) =>
        new(name, inputs, (_, y) => g(y.Values.ToArray()), Failure, [exact]);

    public static Question OnLevels(string name, RandomInputs inputs, Func<double, double[], double> g, double exact) =>
        new(name, inputs, (level, y) => g(ScaleB(1, -level), y.Values.ToArray()), Failure, [exact])
        {
            Levels = 8,
            FinestIsTruth = false,
        };

    public static RandomInputs Normals(int count) => new() { { "z", new Normal(), count } };

    public static IUnivariateDistribution Gumbel(double mean, double deviation) =>
        InputDistribution.GumbelWithMean(mean, Spread.StandardDeviation(deviation));

    /// <summary>A hash of the values' bits, uniform between -1 and 1.</summary>
    public static double Noise(double[] values)
    {
        ulong hash = 0;
        foreach (double value in values)
        {
            hash += BitConverter.DoubleToUInt64Bits(value) + 0x9E3779B97F4A7C15;
            hash = (hash ^ (hash >> 30)) * 0xBF58476D1CE4E5B9;
            hash = (hash ^ (hash >> 27)) * 0x94D049BB133111EB;
            hash ^= hash >> 31;
        }

        return ScaleB(hash >> 11, -52) - 1;
    }

    private static LogNormal Median(double median, double sigma) => new(Log(median), sigma);

    private static RandomInputs Sea()
    {
        double[,] ranks =
        {
            { 1, 0.6, -0.3 },
            { 0.6, 1, -0.2 },
            { -0.3, -0.2, 1 },
        };
        return new() { { "sea", new GaussianCopula([Gumbel(1.5, 0.3), new Weibull(2, 1.5), Median(9, 0.08)], ranks) } };
    }

    private static double[] Wave(int k) =>
        [.. Enumerable.Range(0, 100).Select(i => Sqrt(0.02) * Cos(PI * k * (i + 0.5) / 100))];

    private static double Dot(double[] weights, double[] z) => weights.Select((weight, i) => weight * z[i]).Sum();

    private static double Petals(double[] z)
    {
        double u = (z[0] + z[1] + z[2]) / Sqrt(3);
        double v = (z[3] - z[4] + z[5]) / Sqrt(3);
        double angle = Atan2(v, u);
        return 5.6 + 0.7 * Cos(5 * angle) + 0.15 * Sin(angle) - Sqrt(u * u + v * v);
    }

    private static double SnapThrough(double[] z)
    {
        double v = (z[4] - z[5] + z[6] - z[7]) / 2;
        return v > 4.9 + 0.02 * z[8] * z[8] ? -0.5 : 5.2 - z[..4].Sum() / 2 + 0.3 * v;
    }

    private static double TwoTails(double[] z) => Max(10 + z[..4].Sum() / 2, Exp(0.62 * z[4..].Sum() / Sqrt(3)));
}
