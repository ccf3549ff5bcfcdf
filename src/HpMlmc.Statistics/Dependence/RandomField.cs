using System.Runtime.InteropServices;
using System.Security.Cryptography;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics;

/// <summary>
/// A Gaussian or lognormal random field, to add to <see cref="RandomInputs"/>. Its value is a vector with an entry for
/// each point, and the fine and the coarse solve of a sample get the same one.
/// </summary>
/// <remarks>
/// No mode is cut off, so the covariance is met at all points. The greatest modes get the coordinates that quasi-Monte
/// Carlo spreads best. The functions are called only while the field is made.
/// </remarks>
public sealed class RandomField : IDependence
{
    // A rough field on this many points holds 270 MB, all of which each draw reads.
    private const int MaxPoints = 8192;

    // More modes in a field's place would push the next input onto poorer coordinates.
    private const int LeadingModes = 16;

    private readonly double[] _mean;
    private readonly bool _isLogNormal;
    private readonly CovarianceFactor _factor;
    private readonly string _description;

    private RandomField(double[] mean, Covariance covariance, CovarianceFactor factor, bool isLogNormal)
    {
        (_mean, _factor, _isLogNormal) = (mean, factor, isLogNormal);
        _factor.SortModes();
        _description =
            $"{(isLogNormal ? "LogNormal" : "Gaussian")}Field({Length} points, "
            + $"means and deviations {NumberText.RoundedDigest(mean.Concat(covariance.Scales))}, "
            + $"correlations {DigestCorrelations(covariance)})";
    }

    /// <summary>The number of points, and so of values.</summary>
    public int Length => _mean.Length;

    int IDependence.LeadingCount => Math.Min(Length, LeadingModes);

    /// <summary>A field whose values are jointly normal.</summary>
    /// <typeparam name="TPoint">Whatever the functions take: a number, a tuple, or a node of your mesh.</typeparam>
    /// <param name="points">From 1 to 8,192 points. A point may occur twice.</param>
    /// <param name="mean">The mean at a point.</param>
    /// <param name="covariance">
    /// The covariance at two points. If it is indefinite only by rounding, it is repaired.
    /// </param>
    /// <exception cref="ArgumentException">A value is not finite, or the function is no covariance.</exception>
    public static RandomField Gaussian<TPoint>(
        IEnumerable<TPoint> points,
        Func<TPoint, double> mean,
        Func<TPoint, TPoint, double> covariance
    ) => Create(points, (mean, nameof(mean)), (covariance, nameof(covariance)), isLogNormal: false);

    /// <inheritdoc cref="Gaussian{TPoint}(IEnumerable{TPoint}, Func{TPoint, double}, Func{TPoint, TPoint, double})"/>
    public static RandomField Gaussian<TPoint>(
        IEnumerable<TPoint> points,
        double mean,
        Func<TPoint, TPoint, double> covariance
    ) => Gaussian(points, _ => mean, covariance);

    /// <summary>A positive field, the exponential of a Gaussian one.</summary>
    /// <typeparam name="TPoint">Whatever the functions take: a number, a tuple, or a node of your mesh.</typeparam>
    /// <param name="points">From 1 to 8,192 points. A point may occur twice.</param>
    /// <param name="logMean">The mean of the field's natural logarithm at a point.</param>
    /// <param name="logCovariance">The covariance of the logarithm at two points.</param>
    /// <exception cref="ArgumentException">
    /// A value is not finite, the function is no covariance, or the draws would be absurdly large.
    /// </exception>
    public static RandomField LogNormal<TPoint>(
        IEnumerable<TPoint> points,
        Func<TPoint, double> logMean,
        Func<TPoint, TPoint, double> logCovariance
    ) => Create(points, (logMean, nameof(logMean)), (logCovariance, nameof(logCovariance)), isLogNormal: true);

    /// <inheritdoc cref="LogNormal{TPoint}(IEnumerable{TPoint}, Func{TPoint, double}, Func{TPoint, TPoint, double})"/>
    public static RandomField LogNormal<TPoint>(
        IEnumerable<TPoint> points,
        double logMean,
        Func<TPoint, TPoint, double> logCovariance
    ) => LogNormal(points, _ => logMean, logCovariance);

    string IDependence.Describe() => _description;

    void IDependence.Correlate(Span<double> values) => _factor.Correlate(values);

    double IDependence.Entry(int index, double normal) =>
        _isLogNormal ? Math.Min(Math.Exp(_mean[index] + normal), double.MaxValue) : _mean[index] + normal;

    private static RandomField Create<TPoint>(
        IEnumerable<TPoint> points,
        (Func<TPoint, double> At, string Name) mean,
        (Func<TPoint, TPoint, double> At, string Name) covariance,
        bool isLogNormal
    )
    {
        ArgumentNullException.ThrowIfNull(points);
        ArgumentNullException.ThrowIfNull(mean.At, mean.Name);
        ArgumentNullException.ThrowIfNull(covariance.At, covariance.Name);
        TPoint[] all = [.. points.Take(MaxPoints + 1)];
        if (all.Length is 0 or > MaxPoints)
        {
            throw new ArgumentException(
                $"A random field needs from 1 to {MaxPoints} points. For a finer mesh, interpolate between them.",
                nameof(points)
            );
        }

        double[] means = [.. all.Select(mean.At)];
        if (Array.FindIndex(means, value => !double.IsFinite(value)) is >= 0 and int index)
        {
            throw new ArgumentException($"The {mean.Name} is not finite at the point with index {index}.", mean.Name);
        }

        (var matrix, var factor) = Covariance.Factorise(
            all.Length,
            (i, j) => covariance.At(all[i], all[j]),
            hasOneUnit: true,
            covariance.Name,
            "Not every function of distance is a covariance; the exponential, Gaussian and Matern ones are."
        );
        for (int i = 0; isLogNormal && i < all.Length; i++)
        {
            double deviation = Math.Sqrt(Math.Max(covariance.At(all[i], all[i]), 0));
            Marginal.Require(new LogNormal(means[i], deviation), $"The field's point with index {i}");
        }

        return new RandomField(means, matrix, factor, isLogNormal);
    }

    // In single precision, so that another machine's last bits rarely make another field.
    private static string DigestCorrelations(Covariance covariance)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        float[] row = new float[covariance.Scales.Length];
        for (int i = 0; i < row.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                // Adding 2 rounds the noise around zero away as well.
                row[j] = (float)(2 + covariance[i, j]);
            }

            hash.AppendData(MemoryMarshal.AsBytes(row.AsSpan(0, i + 1)));
        }

        return NumberText.Digest(hash.GetHashAndReset());
    }
}
