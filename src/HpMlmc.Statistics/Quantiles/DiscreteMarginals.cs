using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static HpMlmc.Statistics.DiscreteInverse;
using static HpMlmc.Statistics.Marginal;

namespace HpMlmc.Statistics;

/// <summary>
/// The quantile functions of MathNet's discrete distributions, which are immutable. They are built from the masses,
/// because several of the distribution functions overflow, or sum every term at each call.
/// </summary>
internal static class DiscreteMarginals
{
    private const double Unbounded = double.PositiveInfinity;

    public static Marginal? Find(IUnivariateDistribution distribution) =>
        distribution switch
        {
            Bernoulli d => Named("Bernoulli", [d.P], u => u > 1 - d.P ? 1 : 0),
            DiscreteUniform d => Named("DiscreteUniform", [d.LowerBound, d.UpperBound], u =>
                Math.Min(d.LowerBound + Math.Floor(u * (1.0 + d.UpperBound - d.LowerBound)), d.UpperBound)
            ),
            Geometric d => Named("Geometric", [d.P], u =>
                d.P == 1
                    ? 1
                    : Math.Max(Math.Ceiling(StandardQuantiles.Exponential(u) / StandardQuantiles.Exponential(d.P)), 1)
            ),
            Categorical d => Named("Categorical", d.P, FromMasses(d, 0, d.Maximum, d.Probability)),
            Zipf d => Named("Zipf", [d.S, d.N], FromMasses(d, 1, d.N, k => Math.Pow(k, -d.S))),
            BetaBinomial d => Named(
                "BetaBinomial",
                [d.N, d.A, d.B],
                FromMasses(d, 0, d.N, k => Math.Exp(LogMass(d, k)))
            ),
            Poisson d => Named("Poisson", [d.Lambda], FromRatios(d, d.Lambda, 0, Unbounded, k => d.Lambda / (k + 1))),
            ConwayMaxwellPoisson d => Named(
                "ConwayMaxwellPoisson",
                [d.Lambda, d.Nu],
                FromRatios(d, d.Lambda < 1 ? 0 : Math.Pow(d.Lambda, 1 / d.Nu), 0, Unbounded, k =>
                    d.Lambda / Math.Pow(k + 1, d.Nu)
                )
            ),
            Binomial d => Named(
                "Binomial",
                [d.P, d.N],
                FromRatios(d, (d.N + 1.0) * d.P, 0, d.N, k => (d.N - k) * d.P / ((k + 1) * (1 - d.P)))
            ),
            NegativeBinomial d => Named(
                "NegativeBinomial",
                [d.R, d.P],
                FromRatios(d, (d.R - 1) * (1 - d.P) / d.P, 0, Unbounded, k => (k + d.R) * (1 - d.P) / (k + 1))
            ),
            Hypergeometric d => Named(
                "Hypergeometric",
                [d.Population, d.Success, d.Draws],
                FromRatios(
                    d,
                    (d.Draws + 1.0) * (d.Success + 1.0) / (d.Population + 2.0),
                    Math.Max(0, d.Draws - (d.Population - d.Success)),
                    Math.Min(d.Draws, d.Success),
                    k => (d.Success - k) * (d.Draws - k) / ((k + 1) * (k + 1 + d.Population - d.Success - d.Draws))
                )
            ),
            _ => null,
        };

    public static double LogMass(BetaBinomial d, int k) =>
        SpecialFunctions.BinomialLn(d.N, k)
        + SpecialFunctions.BetaLn(k + d.A, d.N - k + d.B)
        - SpecialFunctions.BetaLn(d.A, d.B);
}
