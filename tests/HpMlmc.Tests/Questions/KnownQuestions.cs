using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;
using static System.Math;

namespace HpMlmc.Tests.Questions;

/// <summary>The usual test functions of sensitivity analysis.</summary>
internal static class KnownQuestions
{
    private static readonly Statistic Indices = Statistic.SobolIndices(0.01);
    private static readonly Statistic Top = Statistic.Quantile(0.99, Tolerance.Relative(0.01));
    private static readonly RandomInputs Angles = Named(Enumerable.Repeat(U(-PI, PI), 3));
    private static readonly double[] OfIshigami = [0.3139052, 0.4424111, 0, 0.5575889, 0.4424111, 0.2436837];

    private static readonly RandomInputs OfBorehole = Named([
        new Normal(0.1, 0.0161812),
        new LogNormal(7.71, 1.0056),
        U(63070, 115600),
        U(990, 1110),
        U(63.1, 116),
        U(700, 820),
        U(1120, 1680),
        U(9855, 12045),
    ]);

    private static readonly RandomInputs OfWing = Named([
        U(150, 200),
        U(220, 300),
        U(6, 10),
        U(-10, 10),
        U(16, 45),
        U(0.5, 1),
        U(0.08, 0.18),
        U(2.5, 6),
        U(1700, 2500),
        U(0.025, 0.08),
    ]);

    private static readonly double[] Steepness = [0, 1, 4.5, 9, 99, 99, 99, 99];

    /// <summary>The first six must take at most 550 solves in the geometric mean.</summary>
    public static IReadOnlyList<Question> All { get; } =
    [
        new("Ishigami", Angles, (_, y) => Ishigami(y.Values), Indices, OfIshigami) { Limit = 3000 },
        new(
            "borehole",
            OfBorehole,
            (_, y) => Borehole(y.Values),
            Indices,
            [0.6635, 0, 0, 0.0949, 0, 0.0949, 0.0907, 0.0219, 0.6939, 0, 0, 0.1061, 0, 0.1061, 0.1028, 0.0251]
        )
        {
            Limit = 3000,
        },
        new(
            "wing weight",
            OfWing,
            (_, y) => Wing(y.Values),
            Indices,
            [
                0.1245,
                0,
                0.2202,
                0.0005,
                0.0001,
                0.0018,
                0.1410,
                0.4116,
                0.0850,
                0.0033,
                0.1279,
                0,
                0.2260,
                0.0005,
                0.0001,
                0.0019,
                0.1451,
                0.4197,
                0.0876,
                0.0034,
            ]
        )
        {
            Limit = 3000,
        },
        new(
            "g function",
            Named(Enumerable.Repeat(U(0, 1), 8)),
            (_, y) => G(y.Values),
            Indices,
            [
                0.7162,
                0.1790,
                0.0237,
                0.0072,
                1e-4,
                1e-4,
                1e-4,
                1e-4,
                0.7871,
                0.2422,
                0.0343,
                0.0105,
                1e-4,
                1e-4,
                1e-4,
                1e-4,
            ]
        )
        {
            Limit = 5000,
        },
        new("borehole's quantile", OfBorehole, (_, y) => Borehole(y.Values), Top, [157.54]) { Limit = 1000 },
        new("wing's quantile", OfWing, (_, y) => Wing(y.Values), Top, [389.98]) { Limit = 1000 },
        new(
            "chain of 20",
            Named(Enumerable.Repeat(U(-3, 3), 20)),
            (_, y) => Chain(y.Values),
            Indices,
            [0.0037, .. Enumerable.Repeat(0.0506, 18), 0.0453, 0.0058, .. Enumerable.Repeat(0.0548, 18), 0.0474]
        )
        {
            Limit = 3000,
        },
        new(
            "rare switch",
            Named([new Normal(), new Bernoulli(0.02)]),
            (_, y) => y.Values[0] + y.Values[1] / 0.14,
            Statistic.SobolIndices(0.05),
            [0.5, 0.5, 0.5, 0.5]
        )
        {
            Limit = 20_000,
        },
        new(
            "Ishigami on levels",
            Angles,
            (l, y) => Ishigami(y.Values) + ScaleB(2 * y.Values[2] + Sin(y.Values[0]), -2 * l),
            Indices,
            OfIshigami
        )
        {
            Levels = 8,
            FinestIsTruth = false,
            Limit = 40,
        },
        new(
            "three of 100 inputs",
            Named(Enumerable.Repeat(U(-PI, PI), 100)),
            (_, y) => Ishigami(y.Values[97..]),
            Indices,
            [.. new double[97], .. OfIshigami[..3], .. new double[97], .. OfIshigami[3..]]
        )
        {
            Limit = 3000,
        },
    ];

    public static RandomInputs Named(IEnumerable<IUnivariateDistribution> laws)
    {
        RandomInputs inputs = [];
        foreach (var law in laws)
        {
            inputs.Add($"x{inputs.Dimension + 1}", law);
        }

        return inputs;
    }

    public static double Ishigami(ReadOnlySpan<double> x) =>
        Sin(x[0]) * (1 + 0.1 * Pow(x[2], 4)) + 7 * Pow(Sin(x[1]), 2);

    private static IUnivariateDistribution U(double low, double high) => new ContinuousUniform(low, high);

    private static double Borehole(ReadOnlySpan<double> x) =>
        2
        * PI
        * x[2]
        * (x[3] - x[5])
        / (Log(x[1] / Abs(x[0])) * (1 + x[2] / x[4]) + 2 * x[6] * x[2] / (x[0] * x[0] * x[7]));

    private static double Wing(ReadOnlySpan<double> x)
    {
        double c = Cos(x[3] * PI / 180);
        return 0.036
                * Pow(x[0], 0.758)
                * Pow(x[1], 0.0035)
                * Pow(x[2] / c / c, 0.6)
                * Pow(x[4], 0.006)
                * Pow(x[5], 0.04)
                * Pow(100 * x[6] / c, -0.3)
                * Pow(x[7] * x[8], 0.49)
            + x[0] * x[9];
    }

    private static double G(ReadOnlySpan<double> x) =>
        x.ToArray()
            .Zip(Steepness, (own, a) => (Abs(4 * own - 2) + a) / (1 + a))
            .Aggregate((left, right) => left * right);

    private static double Chain(ReadOnlySpan<double> x) =>
        Pow(x[0] - 1, 2) + x.ToArray().Zip(x[1..].ToArray(), (before, own) => Pow(2 * own * own - before, 2)).Sum();
}
