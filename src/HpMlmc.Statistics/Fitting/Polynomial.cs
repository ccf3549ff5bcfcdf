using System.Numerics.Tensors;

namespace HpMlmc.Statistics;

/// <summary>A polynomial in the inputs, by its orthonormal terms.</summary>
internal sealed record Polynomial(Monomial[] Terms, double[] Coefficients)
{
    public static Polynomial Zero { get; } = new([], []);

    /// <summary>The sum of some polynomials, each times a factor.</summary>
    public static Polynomial Sum(IEnumerable<(double Factor, Polynomial Part)> parts)
    {
        OrderedDictionary<Monomial, double> sum = [];
        foreach ((double factor, var part) in parts)
        {
            foreach ((int i, var term) in part.Terms.Index())
            {
                sum[term] = sum.GetValueOrDefault(term) + (factor * part.Coefficients[i]);
            }
        }

        return new([.. sum.Keys], [.. sum.Values]);
    }

    public double[] At(PointTable points)
    {
        (double[] sum, double[] product) = (new double[points.Count], new double[points.Count]);

        // The largest terms come first in a fit, so adding from the end keeps the most digits.
        for (int i = Terms.Length - 1; i >= 0; i--)
        {
            product.AsSpan().Fill(Coefficients[i]);
            points.Multiply(Terms[i], product);
            TensorPrimitives.Add<double>(sum, product, sum);
        }

        return sum;
    }
}
