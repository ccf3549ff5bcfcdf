namespace HpMlmc.Statistics;

/// <summary>Arithmetic on points in normal scores, with the same bits on every processor.</summary>
internal static class Vectors
{
    public static double Length(double[] point) => Math.Sqrt(OrderedSum.Dot(point, point));

    public static double[] Times(double[] point, double factor) => Array.ConvertAll(point, score => factor * score);
}
