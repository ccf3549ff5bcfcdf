using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static HpMlmc.Statistics.Marginal;
using Standard = HpMlmc.Statistics.StandardQuantiles;

namespace HpMlmc.Statistics;

/// <summary>
/// The quantile functions of MathNet's continuous distributions, which are immutable. Several have no inverse of their
/// own, and several have one that is coarse or throws in the tails.
/// </summary>
internal static class ContinuousMarginals
{
    public static Marginal? Find(IUnivariateDistribution distribution) =>
        distribution switch
        {
            ContinuousUniform d => Named("ContinuousUniform", [d.LowerBound, d.UpperBound], u =>
                d.LowerBound + (u * (d.UpperBound - d.LowerBound))
            ),
            Normal d => Named("Normal", [d.Mean, d.StdDev], u => d.Mean + (d.StdDev * Standard.Normal(u))),
            LogNormal d => Named("LogNormal", [d.Mu, d.Sigma], u => Math.Exp(d.Mu + (d.Sigma * Standard.Normal(u)))),
            Exponential d => Named("Exponential", [d.Rate], u => Standard.Exponential(u) / d.Rate),
            Cauchy d => Named("Cauchy", [d.Location, d.Scale], u => d.Location + (d.Scale * Standard.Cauchy(u))),
            Laplace d => Named("Laplace", [d.Location, d.Scale], u => d.Location + (d.Scale * Standard.Laplace(u))),
            Logistic d => Named("Logistic", [d.Mean, d.Scale], u => d.Mean + (d.Scale * Standard.Logistic(u))),
            Rayleigh d => Named("Rayleigh", [d.Scale], u => d.Scale * Math.Sqrt(2 * Standard.Exponential(u))),
            Weibull d => Named("Weibull", [d.Shape, d.Scale], u =>
                d.Scale * Math.Pow(Standard.Exponential(u), 1 / d.Shape)
            ),
            Pareto d => Named("Pareto", [d.Scale, d.Shape], u => d.Scale * Math.Pow(1 - u, -1 / d.Shape)),
            TruncatedPareto d => Named("TruncatedPareto", [d.Scale, d.Shape, d.Truncation], u =>
                Math.Min(
                    d.Scale * Math.Pow(1 - u + (u * Math.Pow(d.Scale / d.Truncation, d.Shape)), -1 / d.Shape),
                    d.Truncation
                )
            ),
            Burr d => Named("Burr", [d.A, d.C, d.K], u =>
                d.A * Math.Pow(ExpMinusOne(Standard.Exponential(u) / d.K), 1 / d.C)
            ),
            Triangular d => Named("Triangular", [d.LowerBound, d.UpperBound, d.Mode], d.InverseCumulativeDistribution),
            Gamma d => Named("Gamma", [d.Shape, d.Rate], FromGamma(d.Shape, x => x / d.Rate)),
            Erlang d => Named("Erlang", [d.Shape, d.Rate], FromGamma(d.Shape, x => x / d.Rate)),
            ChiSquared d => Named("ChiSquared", [d.DegreesOfFreedom], FromGamma(d.DegreesOfFreedom / 2, x => 2 * x)),
            Chi d => Named("Chi", [d.DegreesOfFreedom], FromGamma(d.DegreesOfFreedom / 2, x => Math.Sqrt(2 * x))),
            InverseGamma d => Named("InverseGamma", [d.Shape, d.Scale], Reflect(FromGamma(d.Shape, x => d.Scale / x))),
            Beta d => Named("Beta", [d.A, d.B], ContinuousInverse.Of(d.CumulativeDistribution, 0, 1)),
            BetaScaled d => Named(
                "BetaScaled",
                [d.A, d.B, d.Location, d.Scale],
                Then(ContinuousInverse.Of(x => Beta.CDF(d.A, d.B, x), 0, 1), x => d.Location + (d.Scale * x))
            ),
            FisherSnedecor d => Named(
                "FisherSnedecor",
                [d.DegreesOfFreedom1, d.DegreesOfFreedom2],
                ContinuousInverse.Of(d.CumulativeDistribution, 0)
            ),
            StudentT d => Named(
                "StudentT",
                [d.Location, d.Scale, d.DegreesOfFreedom],
                Then(ContinuousInverse.Of(x => StudentProbability(d.DegreesOfFreedom, x)), x =>
                    d.Location + (d.Scale * x)
                )
            ),
            InverseGaussian d => Named(
                "InverseGaussian",
                [d.Mu, d.Lambda],
                Then(ContinuousInverse.Of(x => InverseGaussianProbability(d.Lambda / d.Mu, x), 0), x => d.Mu * x)
            ),
            Stable d => Named(
                "Stable",
                [d.Alpha, d.Beta, d.Scale, d.Location],
                Then(StableQuantile(d), x => d.Location + (d.Scale * x))
            ),
            SkewedGeneralizedError d => Named(
                "SkewedGeneralizedError",
                [d.Location, d.Scale, d.Skew, d.P],
                ContinuousInverse.Of(d.CumulativeDistribution)
            ),
            SkewedGeneralizedT d => Named(
                "SkewedGeneralizedT",
                [d.Location, d.Scale, d.Skew, d.P, d.Q],
                ContinuousInverse.Of(d.CumulativeDistribution)
            ),
            _ => null,
        };

    private static Func<double, double> Then(Func<double, double> quantile, Func<double, double> map) =>
        u => map(quantile(u));

    private static Func<double, double> Reflect(Func<double, double> decreasing) => u => decreasing(1 - u);

    private static Func<double, double> FromGamma(double shape, Func<double, double> map) =>
        Then(shape == 0 ? _ => 0 : ContinuousInverse.Of(x => IncompleteGamma.Lower(shape, x), 0), map);

    // MathNet's Expm1 keeps only about six digits below 0.1.
    private static double ExpMinusOne(double x) => 2 * Math.Exp(x / 2) * Math.Sinh(x / 2);

    // MathNet's form loses half its digits near the centre.
    private static double StudentProbability(double degrees, double x) =>
        x * x < 1 && double.IsFinite(degrees)
            ? 0.5
                + Math.CopySign(
                    0.5 * SpecialFunctions.BetaRegularized(0.5, degrees / 2, x * x / (degrees + (x * x))),
                    x
                )
            : StudentT.CDF(0, 1, degrees, x);

    // At mean 1. The textbook form multiplies exp(2λ), which overflows, by a tail that underflows.
    private static double InverseGaussianProbability(double shape, double x)
    {
        double root = Math.Sqrt(shape / (2 * x));
        double below = root * (1 - x);
        double above = root * (1 + x);
        double inverseSquare = 1 / (2 * above * above);
        double scaledTail =
            above < 25
                ? Math.Exp(above * above) * SpecialFunctions.Erfc(above)
                : (1 - (inverseSquare * (1 - (3 * inverseSquare * (1 - (5 * inverseSquare))))))
                    / (above * Constants.SqrtPi);
        return 0.5 * (SpecialFunctions.Erfc(below) + (Math.Exp(-below * below) * scaledTail));
    }

    private static Func<double, double> StableQuantile(Stable distribution) =>
        (distribution.Alpha, distribution.Beta) switch
        {
            (2, _) => u => Constants.Sqrt2 * Standard.Normal(u),
            (1, 0) => Standard.Cauchy,
            (0.5, 1) => u => Math.Pow(Standard.Normal(u / 2), -2),
            _ => throw new NotSupportedException(
                "A stable distribution has a cumulative distribution function only in its normal, Cauchy and Levy "
                    + "cases."
            ),
        };
}
