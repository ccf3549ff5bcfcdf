using System.Globalization;

namespace HpMlmc.Samples;

/// <summary>Writes CSV files of numbers at round-trip precision.</summary>
public static class NumberTable
{
    /// <summary>Writes the coordinate, the weight, the mean and the variance of each point of a curve.</summary>
    public static void WriteCurve(string path, QuantityEstimate curve, string axis) =>
        Write(path, [(axis, curve.Space.X1), .. Moments(curve)]);

    /// <summary>Writes the same for each point of a field, and then any further columns.</summary>
    public static void WriteField(
        string path,
        QuantityEstimate field,
        params (string Name, IReadOnlyList<double> Values)[] further
    ) => Write(path, [("x1", field.Space.X1), ("x2", field.Space.X2), .. Moments(field), .. further]);

    private static (string Name, IReadOnlyList<double> Values)[] Moments(QuantityEstimate quantity) =>
        [("weight", quantity.Space.Weights), ("mean", quantity.Means), ("variance", quantity.Variances)];

    /// <summary>Writes columns of equal length under a line of their names.</summary>
    private static void Write(string path, (string Name, IReadOnlyList<double> Values)[] columns)
    {
        using var file = new StreamWriter(path) { NewLine = "\n" };
        file.WriteLine(string.Join(',', columns.Select(column => column.Name)));
        for (int row = 0; row < columns[0].Values.Count; row++)
        {
            file.WriteLine(
                string.Join(
                    ',',
                    columns.Select(column => column.Values[row].ToString("R", CultureInfo.InvariantCulture))
                )
            );
        }
    }
}
