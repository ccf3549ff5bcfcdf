namespace HpMlmc.External.Reading;

/// <summary>Interpolates a column along straight lines between its rows.</summary>
internal static class TimeSeries
{
    // A time may lie outside by this share of the series' length, since a sum of time steps is rounded.
    private const double Rounding = 1e-9;

    /// <param name="series">The times, and then the values.</param>
    /// <param name="wanted">The times at which values are wanted, in any order.</param>
    /// <param name="source">Names the text for an error.</param>
    public static double[] Interpolate(Columns series, IReadOnlyList<double> wanted, string source)
    {
        (double[] times, double[] values) = (series.Values[0], series.Values[1]);
        for (int i = 1; i < times.Length; i++)
        {
            if (times[i] < times[i - 1])
            {
                throw new FormatException(
                    Invariant($"the time goes back from {times[i - 1]} to {times[i]} in line {series.Rows[i].Number} ")
                        + $"of {source}. Check the column of times, or have each start of the program write a new file"
                );
            }
        }

        double slack = Rounding * (times[^1] - times[0]);
        return
        [
            .. wanted.Select(time =>
                time >= times[0] - slack && time <= times[^1] + slack
                    ? At(Math.Clamp(time, times[0], times[^1]), times, values)
                    : throw new FormatException(
                        Invariant($"{source} has times from {times[0]} to {times[^1]}, and {time} lies outside. ")
                            + "Ask for times within them, or have the program cover that time"
                    )
            ),
        ];
    }

    // Of rows with the same time, the last counts from that time on.
    private static double At(double time, double[] times, double[] values)
    {
        int found = Array.BinarySearch(times, time);
        if (found >= 0)
        {
            return values[found + times.Skip(found + 1).TakeWhile(later => later == time).Count()];
        }

        int after = ~found;
        double share = (time - times[after - 1]) / (times[after] - times[after - 1]);
        return double.Lerp(values[after - 1], values[after], share);
    }
}
