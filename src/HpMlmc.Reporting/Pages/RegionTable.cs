using HpMlmc.Reporting.Content;

namespace HpMlmc.Reporting.Pages;

/// <summary>The regions in which an event was found. The page has what matters of them, and the CSV file all.</summary>
internal static class RegionTable
{
    // So many regions, inputs of each and values of a dependent input can be read at a glance.
    private const int MostRegions = 8;
    private const int MostInputs = 8;
    private const int MostValues = 4;

    // Where there are more inputs, one of less importance is left out.
    private const double LeastImportance = 0.01;

    // An input that scatters by a thousandth of its size still shows which way it has moved.
    private const int ValueDigits = 4;

    public static IEnumerable<Block> Of(string quantity, StatisticEstimate statistic)
    {
        if (statistic.Regions is not [_, ..] regions)
        {
            yield break;
        }

        int hidden = regions.Count - MostRegions;
        var table = new Table(
            "Each region is one way for the event to happen, and its most likely point is known as the design point. "
                + "An input's importance is its share in making that point unusual."
                + (hidden > 0 ? $" Not listed: the {Numbers.Count(hidden, "region")} of least share." : ""),
            ["region", "share", "input", "most likely value", "importance"],
            regions.Take(MostRegions).SelectMany(Rows),
            [0, 2]
        )
        {
            Width = FigureWidth.Half,
        };
        yield return new NumberTable(quantity, $"Regions of the {statistic.Name}", regions.SelectMany(Figures), table);
    }

    private static IEnumerable<string[]> Rows(FailureRegion region, int index)
    {
        var all = region.Importance.OrderByDescending(input => input.Value).ToArray();
        var shown =
            all.Length <= MostInputs ? all : [.. all.Take(MostInputs).Where(one => one.Value >= LeastImportance)];
        List<string[]> rows =
        [
            .. shown.Select(input => new[] { input.Key, Value(region, input.Key), Numbers.Percent(input.Value) }),
        ];
        if (all[shown.Length..] is [_, ..] rest)
        {
            rows.Add([Numbers.Count(rest.Length, "other input"), "", Numbers.Percent(rest.Sum(input => input.Value))]);
        }

        string[] lead = [Numbers.Count(index + 1), Numbers.Percent(region.Share)];
        return rows.Select((row, i) => (string[])[.. i == 0 ? lead : ["", ""], .. row]);
    }

    /// <summary>Values that depend on each other have one importance, and so one row.</summary>
    private static string Value(FailureRegion region, string input)
    {
        string[] names = region.Point.ContainsKey(input)
            ? [input]
            :
            [
                .. Enumerable
                    .Range(0, region.Point.Count)
                    .Select(i => Invariant($"{input}[{i}]"))
                    .TakeWhile(region.Point.ContainsKey),
            ];
        return names.Length > MostValues
            ? Numbers.Count(names.Length, "value")
            : string.Join(", ", names.Select(name => Numbers.Digits(region.Point[name], ValueDigits)));
    }

    private static IEnumerable<(string Name, double Value)> Figures(FailureRegion region, int index)
    {
        (string Name, double Value)[] figures =
        [
            ("share", region.Share),
            ("distance", region.Distance),
            .. region.Point.Select(input => ($"value of {input.Key}", input.Value)),
            .. region.Importance.Select(input => ($"importance of {input.Key}", input.Value)),
        ];
        return figures.Select(figure => (Invariant($"region {index + 1}: {figure.Name}"), figure.Value));
    }
}
