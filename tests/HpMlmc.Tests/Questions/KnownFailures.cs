using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;
using static System.Math;
using static HpMlmc.Tests.Questions.KnownQuestions;

namespace HpMlmc.Tests.Questions;

/// <summary>
/// Failure probabilities P(g &lt; 0). The first 13 are from TNO's black-box reliability challenge and the otbenchmark
/// collection.
/// </summary>
internal static class KnownFailures
{
    private static readonly Statistic Failure = Statistic.ProbabilityBelow(0, Tolerance.Relative(0.1));

    public static IReadOnlyList<Question> All { get; } =
    [
        Of("R-S", Named([new Normal(4, 1), new Normal(2, 1)]), x => x[0] - x[1], 7.8650e-2),
        Of("four branches", Normals(2), Branches, 2.2228e-3),
        Of(
            "RP8",
            Named([.. Enumerable.Repeat(Log(120, 12), 4), Log(50, 10), Log(40, 8)]),
            x => x[0] + 2 * x[1] + 2 * x[2] + x[3] - 5 * x[4] - 5 * x[5],
            7.901e-4
        ),
        Of(
            "RP14",
            Named([
                new ContinuousUniform(70, 80),
                new Normal(39, 0.1),
                InputDistribution.GumbelWithMean(1500, Spread.StandardDeviation(350)),
                new Normal(400, 0.1),
                new Normal(250000, 35000),
            ]),
            x => x[0] - 32 / (PI * Pow(x[1], 3)) * Sqrt(Pow(x[2] * x[3], 2) / 16 + x[4] * x[4]),
            7.734e-4
        ),
        Of("RP22", Normals(2), z => 2.5 - (z[0] + z[1]) / Sqrt(2) + 0.1 * Pow(z[0] - z[1], 2), 4.2073e-3),
        Of("RP25", Normals(2), z => Max(z[0] * z[0] - 8 * z[1] + 16, 32 - 16 * z[0] + z[1]), 4.1489e-5),
        Of(
            "RP28",
            Named([new Normal(78064, 11710), new Normal(0.0104, 0.00156)]),
            x => x[0] * x[1] - 146.14,
            1.4533e-7
        ),
        Of("RP31", Normals(2), z => 2 - z[1] + 256 * Pow(z[0], 4), 3.2267e-3),
        Of("RP54", Named(Enumerable.Repeat(new Exponential(1), 20)), x => x.Sum() - 8.951, 9.9060e-4),
        Of(
            "RP57",
            Normals(2),
            z => Min(Max(3 - z[0] * z[0] + Pow(z[1], 3), 2 - z[0] - 8 * z[1]), Pow(z[0] + 3, 2) + Pow(z[1] + 3, 2) - 4),
            2.8240e-2
        ),
        Of("RP63", Normals(100), z => 0.1 * z.Skip(1).Sum(one => one * one) - 4.5 - z[0], 3.7694e-4),
        Of("RP107", Normals(10), z => 5 * Sqrt(10) - z.Sum(), 2.8665e-7),
        Of("RP111", Normals(2), z => 12.5 - Abs(z[0] * z[1]), 8.0351e-7),
        Of("noisy", Normals(3), z => 3.7 - z.Sum() / Sqrt(3) + 0.02 * Sin(1e4 * z[0] * z[1]), 1.080e-4),
        Of("cliff", Normals(4), z => z[0] < -3.3 ? -1 : 3.5 - z[1], 7.1594e-4) with
        {
            Limit = 10_000,
        },
        Of("pass or fail", Normals(2), z => z[0] + z[1] > 3 * Sqrt(2) ? -1 : 1, 1.3499e-3) with
        {
            Limit = 10_000,
        },
        new(
            "a far quantile",
            Normals(12),
            (_, y) => Exp(0.1 * y.Values.ToArray().Sum()),
            Statistic.Quantile(1 - 1e-5, Tolerance.Relative(0.01)),
            [4.38154]
        )
        {
            Limit = 3000,
        },
        new(
            "a far CVaR",
            Normals(12),
            (_, y) => Exp(0.1 * y.Values.ToArray().Sum()),
            Statistic.Cvar(1 - 1e-5, Tolerance.Relative(0.01)),
            [Exp(0.06) * Normal.CDF(0, 1, Sqrt(0.12) + Normal.InvCDF(0, 1, 1e-5)) / 1e-5]
        )
        {
            Limit = 3000,
        },
        OnLevels(
            "one mode on levels",
            5,
            (h, z) => 4 - z[..4].Sum() / 2 + 0.1 * z[4] * z[4] + 0.5 * h * h * (1 + 0.3 * z[0]),
            2.3220e-5,
            120
        ),
        OnLevels("four branches on levels", 2, (h, z) => Branches(z) + 0.5 * h * h * (1 + 0.3 * z[0]), 2.2228e-3, 120),
        OnLevels("a late mode", 2, (h, z) => Min(3.5 - z[0] + 0.2 * h * h, 3.5 - z[1] + 3 * h * h * h), 4.6520e-4, 200),
    ];

    private static Question Of(string name, RandomInputs inputs, Func<double[], double> g, double exact) =>
        new(name, inputs, (_, y) => g(y.Values.ToArray()), Failure, [exact]) { Limit = 3000 };

    private static Question OnLevels(
        string name,
        int inputs,
        Func<double, double[], double> g,
        double exact,
        double limit
    ) =>
        new(name, Normals(inputs), (level, y) => g(ScaleB(1, -level), y.Values.ToArray()), Failure, [exact])
        {
            Levels = 8,
            FinestIsTruth = false,
            Limit = limit,
        };

    private static RandomInputs Normals(int count) => new() { { "z", new Normal(), count } };

    private static IUnivariateDistribution Log(double mean, double deviation) =>
        LogNormal.WithMeanVariance(mean, deviation * deviation);

    private static double Branches(double[] z) =>
        Min(3 + 0.1 * Pow(z[0] - z[1], 2) - Abs(z[0] + z[1]) / Sqrt(2), 7 / Sqrt(2) - Abs(z[0] - z[1]));
}
