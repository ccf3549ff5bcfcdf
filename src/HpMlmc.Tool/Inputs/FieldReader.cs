using HpMlmc.Statistics;

namespace HpMlmc.Tool.Inputs;

/// <summary>Reads a random field.</summary>
internal static class FieldReader
{
    // How two values go together, by their distance in correlation lengths.
    private static readonly Dictionary<string, Func<double, double>> Correlations = new()
    {
        ["exponential"] = distance => Math.Exp(-distance),
        ["gaussian"] = distance => Math.Exp(-distance * distance),
    };

    public static RandomField Normal(Section law) =>
        RandomField.Gaussian(Points(law), law.Need("mean").Number(), Covariance(law, "deviation"));

    public static RandomField LogNormal(Section law) =>
        RandomField.LogNormal(Points(law), law.Need("log_mean").Number(), Covariance(law, "log_deviation"));

    private static Func<double[], double[], double> Covariance(Section law, string deviationKey)
    {
        double deviation = law.Need(deviationKey).Positive();
        var correlation = law.Need("correlation").Choice(Correlations);
        double length = law.Need("length").Positive();
        return (a, b) => deviation * deviation * correlation(MathNet.Numerics.Distance.Euclidean(a, b) / length);
    }

    private static double[][] Points(Section law)
    {
        var source = law.Need("points", "file");
        if (source.Key == "file")
        {
            double[][] columns = law.Need("columns").OneOrMany(column => Laws.Column(law, column.Text()));
            return columns.Length > 0 && columns.All(column => column.Length == columns[0].Length)
                ? [.. columns[0].Select((_, row) => columns.Select(column => column[row]).ToArray())]
                : throw source.Slip("The field needs one or more columns of coordinates, with no gaps.");
        }

        double[][] points =
            source.Value is Section
                ? [.. source.Numbers().Select(x => new[] { x })]
                : source.List(point => point.Numbers());
        return points.All(point => point.Length == points[0].Length)
            ? points
            : throw source.Slip("Every point must have the same number of coordinates.");
    }
}
