using System.Numerics.Tensors;
using HpMlmc.Sampling;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitted;

/// <summary>Shortens a field to a few numbers of about the same norm, so that its fit costs little.</summary>
/// <remarks>
/// Each value is added to one of the numbers with a random sign, which leaves squared norms right on average. This is
/// the count sketch of Charikar, Chen and Farach-Colton. Only the choice of a fit and its error rest on it.
/// </remarks>
internal static class Sketch
{
    /// <summary>
    /// With so many numbers a fit's error is right within about 6%, which its few points leave in doubt.
    /// </summary>
    public const int MostColumns = 128;

    /// <summary>Each of the numbers at every point, less its value at the first.</summary>
    public static double[][] Of(IReadOnlyList<ValueRow> points, QuantitySpace space, Contribution contribution)
    {
        var signs = new CounterSequence(seed: 0, CounterPurpose.Stream, level: 0, index: 0);
        double[] factors = new double[space.Length];
        for (int i = 0; i < factors.Length; i++)
        {
            factors[i] = double.CopySign(Math.Sqrt(space.Weights[i]), signs.NextUniform() - 0.5);
        }

        double[] row = new double[Math.Min(space.Length, MostColumns)];
        double[][] columns = [.. row.Select(_ => new double[points.Count])];
        (double[] first, double[] values) = (new double[space.Length], new double[space.Length]);
        contribution(points[0], first);
        for (int point = 1; point < points.Count; point++)
        {
            contribution(points[point], values);
            TensorPrimitives.Subtract(values, first, values);
            TensorPrimitives.Multiply<double>(values, factors, values);
            Array.Clear(row);
            for (int start = 0; start < values.Length; start += MostColumns)
            {
                var part = row.AsSpan(0, Math.Min(MostColumns, values.Length - start));
                TensorPrimitives.Add(part, values.AsSpan(start, part.Length), part);
            }

            for (int column = 0; column < row.Length; column++)
            {
                columns[column][point] = row[column];
            }
        }

        return columns;
    }
}
