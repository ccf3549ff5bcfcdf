using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;
using static System.Math;
using static HpMlmc.Tests.Questions.FreshFailures;
using static HpMlmc.Tests.Questions.KnownQuestions;

namespace HpMlmc.Tests.Questions;

/// <summary>
/// Fits that would swing beyond their solves, rare values of discrete inputs, and ways to fail that come late.
/// </summary>
internal static class AwkwardQuestions
{
    // The variances of |z| and of max(0, z).
    private const double OfSize = 1 - 2 / PI;
    private const double OfHinge = 0.5 - 0.5 / PI;

    public static IReadOnlyList<Question> All { get; } =
    [
        Additive("kink of a normal input", Two(new Normal()), x => Abs(x[0]) + 0.6 * x[1], OfSize, 0.36),
        Additive("hinge of a normal input", Two(new Normal()), x => Max(0, x[0]) + 0.6 * x[1], OfHinge, 0.36),
        Additive(
            "last category",
            Two(new Categorical([0.96, 0.03, 0.009, 0.001])),
            x => (x[0] == 3 ? 30 : 0) + x[1],
            0.8991,
            1
        ),
        new(
            "CVaR of a kink",
            Normals(2),
            (_, y) => 5 + Abs(y.Values[0]),
            Statistic.Cvar(0.5, Tolerance.Relative(0.005)),
            [5 + 4 * Normal.PDF(0, 1, Normal.InvCDF(0, 1, 0.75))]
        ),
        new(
            "quantile past a flat",
            Normals(2),
            (_, y) => Max(0, y.Values[0] - 3.5),
            Statistic.Quantile(1 - 1e-6, Tolerance.Relative(0.05)),
            [-Normal.InvCDF(0, 1, 1e-6) - 3.5]
        ),
        Of(
            "inner category",
            Two(new Categorical([0.5, 0.04, 0.0002, 0.04, 0.4198])),
            x => 4 - x[1] - (x[0] == 2 ? 4 : 0),
            0.9998 * Beyond(4) + 1e-4
        ),
        Of(
            "three of six",
            Named(Enumerable.Repeat(new Bernoulli(0.02), 6)),
            x => 2 - x.Sum(),
            1 - Binomial.CDF(0.02, 6, 2)
        ),
        Of("two of 300 inputs", Normals(300), z => 3.5 - Max(z[0], z[1]), Beyond(3.5) * (2 - Beyond(3.5))),
        OnLevels(
            "a turning plane",
            Normals(4),
            (h, z) => 3 - z[0] - h * h * z[1..].Sum() / Sqrt(3),
            Beyond(3 / Sqrt(1 + Pow(64, -2)))
        ) with
        {
            Levels = 4,
            FinestIsTruth = true,
        },
        Of("pass or fail at 1e-8", Normals(3), z => z[0] + z[1] > 5.6 * Sqrt(2) ? -1 : 1, Beyond(5.6)),
        OnLevels(
            "mode of the last level",
            Normals(2),
            (h, z) => Min(4 - z[0], h > 0.25 ? 99 : 3.2 + z[1]),
            Beyond(4) + Beyond(3.2)
        ) with
        {
            Levels = 3,
            FinestIsTruth = true,
        },
    ];

    private static double Beyond(double score) => Normal.CDF(0, 1, -score);

    private static RandomInputs Two(IUnivariateDistribution first) => Named([first, new Normal()]);

    private static Question Additive(
        string name,
        RandomInputs inputs,
        Func<double[], double> function,
        params double[] variances
    )
    {
        double[] shares = [.. variances.Select(variance => variance / variances.Sum())];
        return new(
            name,
            inputs,
            (_, y) => function(y.Values.ToArray()),
            Statistic.SobolIndices(0.01),
            [.. shares, .. shares]
        );
    }
}
