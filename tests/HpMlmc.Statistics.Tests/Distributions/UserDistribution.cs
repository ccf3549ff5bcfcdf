using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics.Tests;

/// <summary>A user's distribution that has a distribution function and nothing else.</summary>
internal sealed class UserDistribution(Func<double, double> cumulative) : IUnivariateDistribution
{
    public Random RandomSource { get; set; }

    public double Mean => throw new NotSupportedException();

    public double Variance => throw new NotSupportedException();

    public double StdDev => throw new NotSupportedException();

    public double Entropy => throw new NotSupportedException();

    public double Skewness => throw new NotSupportedException();

    public double Median => throw new NotSupportedException();

    public double CumulativeDistribution(double x) => cumulative(x);
}
