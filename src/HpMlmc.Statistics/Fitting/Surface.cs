using System.Numerics.Tensors;

namespace HpMlmc.Statistics;

/// <summary>A scale on which values far from a centre count only by their logarithm.</summary>
internal sealed record Warp(double Centre, double Unit)
{
    // Beyond this the way back would overflow.
    private const double Most = 300;

    public double Of(double value) => Math.Asinh((value - Centre) / Unit);

    public double Back(double warped) => Centre + (Unit * Math.Sinh(Math.Clamp(warped, -Most, Most)));
}

/// <summary>A fitted function of the inputs: a polynomial, perhaps plus bumps, and perhaps on a warped scale.</summary>
internal sealed record Surface(Polynomial Trend, Kernel? Kernel = null, double[]? Heights = null, Warp? Warp = null)
{
    /// <summary>The mean of some surfaces of one kernel and warp, on the warped scale.</summary>
    public static Surface Mean(IReadOnlyList<Surface> surfaces) =>
        surfaces[0] with
        {
            Trend = Polynomial.Sum(surfaces.Select(surface => (1.0 / surfaces.Count, surface.Trend))),
            Heights = surfaces[0].Heights?.Select((_, i) => surfaces.Average(surface => surface.Heights![i])).ToArray(),
        };

    public double[] At(PointTable points)
    {
        double[] values = Trend.At(points);
        if (Kernel is not null)
        {
            TensorPrimitives.Add<double>(values, Kernel.Sum(Heights!, points.Scores), values);
        }

        return Warp is null ? values : Array.ConvertAll(values, Warp.Back);
    }
}
