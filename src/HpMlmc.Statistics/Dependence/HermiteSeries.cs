using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics;

/// <summary>Step functions of a standard normal in the orthonormal Hermite polynomials, from degree 1.</summary>
internal static class HermiteSeries
{
    // The terms left out matter only where the normals' correlation is beyond 0.997.
    private const int Terms = 1024;

    // Smaller powers of the correlation add nothing that a run could see.
    private const double NegligiblePower = 1e-9;

    // The series' missing terms fall as k^(−3/2), so half of their sum lies below four times the last degree.
    private const int RemainderDegree = 4 * Terms;

    /// <summary>
    /// By parts, a jump at the normal value z adds its height times φ(z)·h_(k−1)(z)/√k to the coefficient of h_k.
    /// </summary>
    public static double[] Of((double Z, double Height)[] jumps)
    {
        double[] coefficients = new double[Terms];
        double[] previous = new double[jumps.Length];
        double[] terms = Array.ConvertAll(jumps, jump => jump.Height * Normal.PDF(0, 1, jump.Z));
        for (int k = 1; k <= Terms; k++)
        {
            (double root, double lastRoot, double sum) = (Math.Sqrt(k), Math.Sqrt(k - 1), 0);
            for (int i = 0; i < jumps.Length; i++)
            {
                sum += terms[i] / root;
                (previous[i], terms[i]) = (terms[i], ((jumps[i].Z * terms[i]) - (lastRoot * previous[i])) / root);
            }

            coefficients[k - 1] = sum;
        }

        return coefficients;
    }

    /// <summary>Mehler's formula: terms of degree k in normals of correlation ρ have the correlation ρ^k.</summary>
    public static double Covariance(double[] left, double[] right, double correlation)
    {
        double sum = 0;
        double power = correlation;
        for (int k = 0; k < left.Length && Math.Abs(power) > NegligiblePower; k++, power *= correlation)
        {
            sum += left[k] * right[k] * power;
        }

        return sum;
    }

    /// <summary>
    /// The covariance by the size of the normals' correlation, made to end at its known extreme where that is 1.
    /// </summary>
    public static Func<double, double> EndingAt(double extreme, double[] left, double[] right, double sign)
    {
        double remainder = extreme - Covariance(left, right, sign);
        return strength => Covariance(left, right, sign * strength) + (remainder * Math.Pow(strength, RemainderDegree));
    }
}
