using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;
using static System.Math;
using static HpMlmc.Tests.Questions.FreshFailures;
using static HpMlmc.Tests.Questions.KnownQuestions;

namespace HpMlmc.Tests.Questions;

/// <summary>More failure probabilities P(g &lt; 0) that mislead a fitted model, and a far quantile.</summary>
internal static class FurtherFailures
{
    private static readonly double[] Rates = [0.2, 1, 3, 6];

    public static IReadOnlyList<Question> All { get; } =
    [
        // Six corners, between margins of very different sizes. Quadrature over the shared input.
        Of(
            "two of four",
            Normals(5),
            z =>
                Rates
                    .Select((rate, i) => Exp(rate * (4 + 0.1 * i - 0.6 * z[0] - 0.8 * z[i + 1])) - 1)
                    .Order()
                    .ElementAt(1),
            3.0841e-7
        ),
        // A whole number, capped at 3, of which 0 is still safe. Quadrature over the second direction.
        Of(
            "rounded margin",
            Normals(8),
            z => Min(3, Floor(5.8 - z[..4].Sum() / 2 - 0.25 * Abs(z[4..].Sum() / 2))),
            1.6999e-8
        ),
        // A cliff that needs a rare switch and heat at once. Quadrature over the temperature's normal score.
        Of("stuck valve", Vessel(), x => x[0] > 0 && x[2] > 140 ? -1 : 3.1 - 0.005 * x[2] - x[1], 1.2717e-5),
        // Pass or fail, in a corner and along a face of the cube. Closed form.
        Of(
            "inspection of 40 inputs",
            Named(Enumerable.Repeat(new ContinuousUniform(0, 1), 40)),
            x => x[3] + x[17] + x[31] > 2.9 || x[9] < 1.2e-4 ? -1 : 1,
            2.8665e-4
        ),
        // Level 0 shows a false way to fail and lacks a cliff, and the noise falls with h. Quadrature over z3.
        OnLevels(
            "false mode on levels",
            Normals(3),
            (h, z) =>
                z[2] > 4.5 + 4 * h * h
                    ? -1
                    : Min(6 + z[0] - 3 * h * h, 4.5 - z[1] + 0.05 * z[2] * z[2] + 0.3 * h * h * Noise([h, .. z])),
            6.1960e-6
        ),
        // The tail lies all around a sphere. Quadrature of the chi-squared tail over the other inputs' sum.
        new(
            "quantile of an energy",
            Normals(30),
            (_, y) => Energy(y.Values.ToArray()),
            Statistic.Quantile(1 - 1e-7, Tolerance.Relative(0.01)),
            [38.277]
        ),
    ];

    private static RandomInputs Vessel()
    {
        double[,] ranks =
        {
            { 1, 0.5 },
            { 0.5, 1 },
        };
        return new()
        {
            { "stuck", new Bernoulli(0.002) },
            { "state", new GaussianCopula([new LogNormal(0, 0.2), Gumbel(100, 10)], ranks) },
        };
    }

    private static double Energy(double[] z) => z[..3].Sum(one => one * one) * Exp(0.1 * z[3..].Sum() / Sqrt(27));
}
