using System.Numerics;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;
using static System.Math;
using static HpMlmc.Tests.Questions.KnownQuestions;

namespace HpMlmc.Tests.Questions;

/// <summary>Indices, quantiles and other statistics of functions with kinks, steps and awkward inputs.</summary>
internal static class FreshQuestions
{
    public static IReadOnlyList<Question> All { get; } =
    [
        // Midpoint rule on 80^4 points.
        Of(
            "hinges",
            Named(Uniforms(0, 1, 4)),
            x => 3 * Max(0, x[0] + 0.7 * x[1] - 0.9) * (0.5 + x[2]) + 1.5 * Min(x[2], x[3]),
            Statistic.SobolIndices(0.01),
            [0.3235, 0.1510, 0.2082, 0.0975, 0.4820, 0.2951, 0.3066, 0.1463]
        ),
        // Closed form. The last input is idle.
        Of(
            "terraces",
            Named(Uniforms(0, 1, 5)),
            x => 0.6 * Floor(3 * x[0]) + (x[1] + x[2] > 1.25 ? 0.5 + 2 * x[3] : 0),
            Statistic.SobolIndices(0.02),
            [0.3043, 0.1755, 0.1755, 0.0334, 0, 0.3043, 0.4607, 0.4607, 0.1189, 0]
        ),
        // Midpoint rule on 80^3 points in each regime.
        Of(
            "three regimes",
            Named([new Categorical([0.6, 0.3, 0.1]), .. Uniforms(-1, 1, 3)]),
            Regimes,
            Statistic.SobolIndices(0.01),
            [0.2146, 0.0373, 0.0234, 0.0883, 0.8349, 0.3731, 0.1755, 0.2906]
        ),
        // Three inputs act only together. The variances of the orthogonal terms add up.
        Of(
            "five of 60 inputs",
            Named(Uniforms(-1, 1, 60)),
            x => 4 * x[6] * x[22] * x[40] + 1.5 * Abs(x[11]) + 0.7 * Exp(1.2 * x[51]) + 0.02 * x.Sum(),
            Statistic.SobolIndices(0.02),
            [.. FiveOf60(0.00012), .. FiveOf60(0.5192)]
        ),
        // A Gaussian copula. Quadrature over two normal scores, with the third in closed form.
        Of("dependent losses", Losses(), x => x.Sum(), Statistic.Quantile(0.995, Tolerance.Relative(0.01)), [11.215]),
        // The fourth moment is infinite. Quadrature, with the Pareto input in closed form.
        Of(
            "heavy claims",
            Named([new Pareto(1, 3.5), new LogNormal(0, 0.3), new Exponential(2)]),
            x => Max(0, x[0] * x[1] - 1.2) + x[2],
            Statistic.Cvar(0.95, Tolerance.Relative(0.02)),
            [3.4711]
        ),
        // Closed form, since the weighted sum is standard normal.
        Of(
            "payoff of 30 inputs",
            Named(Enumerable.Repeat(new Normal(), 30)),
            z => Max(0, z[..29].Select((own, i) => 0.8 * Pow(0.6, i) * own).Sum() - 0.5) * (1 + 0.5 * z[29]),
            Statistic.Variance(Tolerance.Relative(0.02)),
            [0.22293]
        ),
        // The event is a band of frequencies. Its probability is summed over the count and integrated over the damping.
        Of(
            "resonance",
            Named([new LogNormal(-0.4, 0.2), new ContinuousUniform(0.02, 0.1), new Poisson(2)]),
            x => (1 + 0.25 * x[2]) / Sqrt(Pow(1 - x[0] * x[0], 2) + Pow(2 * x[1] * x[0], 2)),
            Statistic.ProbabilityAbove(6, 0.005),
            [0.08283]
        ),
        // The limit is x1 exp(-x2) cos x3. Midpoint rule on 240^3 points.
        OnLevels(
            "oscillator on levels",
            Named([new ContinuousUniform(0.5, 1.5), new ContinuousUniform(0.1, 1.5), new ContinuousUniform(2, 5)]),
            Oscillator,
            Statistic.SobolIndices(0.02),
            [0.1234, 0.2344, 0.4962, 0.1909, 0.3390, 0.6227]
        ),
        // Each stress converges in its own way. Quadrature over the load, of a product of distribution functions.
        OnLevels(
            "peak stress on levels",
            Named([
                new LogNormal(0, 0.15),
                new LogNormal(Log(100), 0.05),
                new LogNormal(Log(85), 0.2),
                new LogNormal(Log(60), 0.4),
            ]),
            (h, x) =>
                x[0] * Max(x[1] * (1 + 0.1 * h * h), Max(x[2] * (1 - 0.2 * h * h), x[3] * (1 - 0.4 * Pow(h, 1.5)))),
            Statistic.Quantile(0.95, Tolerance.Relative(0.01)),
            [141.9]
        ),
    ];

    private static Question Of(
        string name,
        RandomInputs inputs,
        Func<double[], double> f,
        Statistic asked,
        double[] exact
    ) => new(name, inputs, (_, y) => f(y.Values.ToArray()), asked, exact);

    private static Question OnLevels(
        string name,
        RandomInputs inputs,
        Func<double, double[], double> f,
        Statistic asked,
        double[] exact
    ) =>
        new(name, inputs, (level, y) => f(ScaleB(1, -level), y.Values.ToArray()), asked, exact)
        {
            Levels = 8,
            FinestIsTruth = false,
        };

    private static IEnumerable<IUnivariateDistribution> Uniforms(double low, double high, int count) =>
        Enumerable.Repeat(new ContinuousUniform(low, high), count);

    private static RandomInputs Losses()
    {
        double[,] ranks =
        {
            { 1, 0.5, 0.3 },
            { 0.5, 1, 0.4 },
            { 0.3, 0.4, 1 },
        };
        var gumbel = InputDistribution.GumbelWithMean(2, Spread.StandardDeviation(0.6));
        return new()
        {
            { "losses", new GaussianCopula([new LogNormal(0, 0.5), gumbel, new LogNormal(-0.5, 0.9)], ranks) },
        };
    }

    private static double Regimes(double[] x) =>
        x[0] switch
        {
            0 => x[1] + 0.3 * x[2],
            1 => 0.5 - x[1] + Exp(x[2]) * x[3],
            _ => 3 * x[2] * x[2] - 2 + Sin(3 * x[3]),
        };

    private static IEnumerable<double> FiveOf60(double ofTheThree) =>
        Enumerable
            .Range(0, 60)
            .Select(i =>
                i switch
                {
                    6 or 22 or 40 => ofTheThree,
                    11 => 0.1643,
                    51 => 0.3098,
                    _ => 0.00012,
                }
            );

    /// <summary>The trapezoidal rule over one unit of time, in steps of h/4.</summary>
    private static double Oscillator(double h, double[] x)
    {
        var half = new Complex(-x[1], x[2]) * h / 8;
        return x[0] * Complex.Pow((1 + half) / (1 - half), 4 / h).Real;
    }
}
