using System.Globalization;
using System.Text.RegularExpressions;

namespace HpMlmc.Tool.Toml;

/// <summary>The values that a study file writes in a notation of its own.</summary>
internal static class Notations
{
    // More points than any curve or field can use, and few enough to list at once.
    public const int MostPoints = 1_000_000;

    // A year is as good as no limit, and every timer holds it.
    private const int MostDays = 366;

    /// <summary>A number, or a share such as "1%".</summary>
    public static Tolerance Tolerance(this Entry entry) =>
        Percentage(entry) is { } share
            ? HpMlmc.Tolerance.Relative(share)
            : entry.Number("a share such as \"1%\", or a positive number", number => number > 0);

    /// <summary>A positive number, which may also be written as "15%".</summary>
    public static double Share(this Entry entry) => Percentage(entry) ?? entry.Positive();

    /// <summary>A time with its unit, since a bare number would be minutes to Slurm and seconds to others.</summary>
    public static TimeSpan Time(this Entry entry)
    {
        string text = entry.Value as string ?? "";
        double seconds =
            Regex.Match(text, @"^(?:([0-9]+)-)?([0-9]+):([0-5][0-9]):([0-5][0-9])$") is { Success: true } clock
                ? new[] { TimeSpan.SecondsPerDay, TimeSpan.SecondsPerHour, TimeSpan.SecondsPerMinute, 1 }
                    .Select((unit, i) => unit * Parse($"0{clock.Groups[i + 1]}"))
                    .Sum()
            : Regex.Match(text, @"^(.+?) ?([a-z]+)$") is { Success: true } amount
                ? Parse(amount.Groups[1].Value) * Seconds(amount.Groups[2].Value)
            : double.NaN;
        return seconds is > 0 and <= MostDays * TimeSpan.SecondsPerDay
            ? TimeSpan.FromSeconds(seconds)
            : throw entry.Not("a time of up to a year, such as \"90 s\", \"10 min\", \"2 h\" or \"1:30:00\"");
    }

    /// <summary>A list of numbers, or evenly spaced ones as { from = 0, to = 1, count = 11 }.</summary>
    public static double[] Numbers(this Entry entry)
    {
        if (entry.Value is not Section)
        {
            return entry.OneOrMany(one => one.Number()) is [_, ..] numbers ? numbers : throw entry.Not("some numbers");
        }

        var (from, to, count) = entry.Table(range =>
            (range.Need("from").Number(), range.Need("to").Number(), range.Need("count").Count(2, MostPoints))
        );
        return [.. Enumerable.Range(0, count - 1).Select(i => from + (to - from) * i / (count - 1)), to];
    }

    /// <summary>A square matrix, as a list of its rows.</summary>
    public static double[,] Matrix(this Entry entry, int size)
    {
        var rows = entry.List();
        if (rows.Count != size || rows.Exists(row => (row.Value as List<Entry>)?.Count != size))
        {
            throw entry.Slip($"'{entry.Key}' must be a list of {size} rows, each a list of {size} numbers.");
        }

        double[,] matrix = new double[size, size];
        for (int i = 0; i < size * size; i++)
        {
            matrix[i / size, i % size] = rows[i / size].List()[i % size].Number();
        }

        return matrix;
    }

    // Dividing by 100 could round, and "7%" must have the bits of 0.07.
    private static double? Percentage(Entry entry) =>
        entry.Value is string text
        && text.EndsWith('%')
        && decimal.TryParse(text[..^1], NumberStyles.Float, CultureInfo.InvariantCulture, out decimal percent)
        && percent > 0
            ? Parse((percent / 100).ToString(CultureInfo.InvariantCulture))
            : null;

    private static double Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private static double Seconds(string unit) =>
        unit switch
        {
            "s" or "sec" or "second" or "seconds" => 1,
            "m" or "min" or "minute" or "minutes" => TimeSpan.SecondsPerMinute,
            "h" or "hour" or "hours" => TimeSpan.SecondsPerHour,
            "d" or "day" or "days" => TimeSpan.SecondsPerDay,
            _ => double.NaN,
        };
}
