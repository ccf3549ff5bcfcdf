using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics.Tests;

/// <summary>Draws of a set of inputs, and the Kolmogorov–Smirnov test of them.</summary>
internal static class Draws
{
    // Kolmogorov's limit law puts √n times the distance above this once in 10,000 tests.
    private const double CriticalDistance = 2.23;

    /// <summary>For each of a sample's values, its draws.</summary>
    public static double[][] Of(RandomInputs inputs, int count, bool quasi = false)
    {
        double[][] samples =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => quasi ? inputs.DrawQuasi(1, 0, 0, i) : inputs.Draw(1, 0, i))
                .Select(sample => sample.Values.ToArray()),
        ];
        return [.. Enumerable.Range(0, inputs.Dimension).Select(j => Array.ConvertAll(samples, sample => sample[j]))];
    }

    /// <summary>The sample at the given probabilities. 0 and 1 count as the nearest that a generator gives.</summary>
    public static InputSample FromUniforms(this RandomInputs inputs, double[] uniforms)
    {
        double[] values = Array.ConvertAll(uniforms, UnitInterval.Clamp);
        inputs.Transform(values);
        return inputs.FromValues(values);
    }

    /// <summary>Plain draws pass the test, and 2^m quasi-random ones are within one point of the law.</summary>
    public static void AssertLaw(IUnivariateDistribution distribution, Func<double, double> cumulative)
    {
        const int QuasiCount = 4096;
        var inputs = new RandomInputs { { "x", distribution } };
        AssertLaw(Of(inputs, 10_000)[0], cumulative);
        Assert.That(Distance(Of(inputs, QuasiCount, quasi: true)[0], cumulative), Is.LessThan(1.01 / QuasiCount));
    }

    public static void AssertLaw(double[] draws, Func<double, double> cumulative) =>
        Assert.That(Distance(draws, cumulative), Is.LessThan(CriticalDistance / Math.Sqrt(draws.Length)));

    public static double[,] Matrix(int size, Func<int, int, double> entry) =>
        MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense(size, size, entry).ToArray();

    /// <summary>What each normal alone adds to the values of a Gaussian vector with mean zero.</summary>
    public static double[][] Modes(IDependence dependence)
    {
        double[][] modes = [.. Enumerable.Range(0, dependence.Length).Select(_ => new double[dependence.Length])];
        for (int k = 0; k < modes.Length; k++)
        {
            modes[k][k] = 1;
            dependence.Correlate(modes[k]);
        }

        return modes;
    }

    /// <summary>The exact covariance of such a vector.</summary>
    public static double[,] CovarianceOf(IDependence dependence)
    {
        double[][] modes = Modes(dependence);
        return Matrix(modes.Length, (i, j) => modes.Sum(mode => mode[i] * mode[j]));
    }

    // Both sides of each drawn value are compared, so that it holds for a law with atoms too.
    private static double Distance(double[] draws, Func<double, double> cumulative)
    {
        (double distance, double seen) = (0, 0);
        foreach ((double value, int count) in draws.Order().CountBy(value => value))
        {
            distance = Math.Max(distance, Math.Abs(cumulative(Math.BitDecrement(value)) - (seen / draws.Length)));
            seen += count;
            distance = Math.Max(distance, Math.Abs(cumulative(value) - (seen / draws.Length)));
        }

        return distance;
    }
}
