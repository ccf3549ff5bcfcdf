namespace HpMlmc.Tool.Quantities;

/// <summary>Reads one entry of a quantity's statistics.</summary>
internal static class StatisticReader
{
    // An absolute tolerance this large says next to nothing about a risk.
    private const double CoarseProbability = 0.05;

    public static Statistic Read(Entry entry, QuantitySpace space, string[] inputs) =>
        entry.Value is Section
            ? entry.Blame(() => entry.Table(table => Read(table, space, inputs)))
            : throw entry.Not("a list of tables, such as [{ above = 400 }, { sobol = true }]");

    private static Statistic Read(Section table, QuantitySpace space, string[] inputs)
    {
        var asked = table.Need("above", "below", "quantile", "cvar", "distribution", "sobol", "deviation", "variance");
        var tolerance = table["tolerance"]?.Tolerance();
        if (space.Kind != QuantityKind.Scalar && asked.Key is not ("sobol" or "deviation" or "variance"))
        {
            throw asked.Slip($"'{asked.Key}' needs a single number. Add a quantity that has 'take' or one point 'at'.");
        }

        if (
            asked.Key is "above" or "below" or "distribution" or "sobol"
            && tolerance is { IsRelative: false, Value: >= 1 }
        )
        {
            throw table
                .Need("tolerance")
                .Slip(
                    $"This figure lies between 0 and 1, so {tolerance} is no tolerance for it. Write \"10%\" or 0.02."
                );
        }

        if (asked.Key is "above" or "below" && tolerance is { IsRelative: false, Value: >= CoarseProbability })
        {
            table
                .Need("tolerance")
                .Warn(
                    $"This allows the probability an error of {tolerance}. "
                        + $"For a share of it, write \"{tolerance.Value:0.#%}\"."
                );
        }

        return asked.Key switch
        {
            "above" => Statistic.ProbabilityAbove(asked.Number(), tolerance),
            "below" => Statistic.ProbabilityBelow(asked.Number(), tolerance),
            "quantile" => Statistic.Quantile(asked.Number(), tolerance),
            "cvar" => Statistic.Cvar(asked.Number(), tolerance),
            _ when asked.Value is not true => throw asked.Not("true"),
            "distribution" => Statistic.Distribution(tolerance),
            "sobol" => Grouped(Statistic.SobolIndices(tolerance), table["groups"], inputs),
            "deviation" => Statistic.StandardDeviation(table.Need("tolerance").Tolerance()),
            _ => Statistic.Variance(table.Need("tolerance").Tolerance()),
        };
    }

    private static Statistic Grouped(Statistic indices, Entry? groups, string[] inputs) =>
        (groups?.Table().Entries ?? []).Aggregate(indices, (grouped, group) =>
            grouped.Grouping(group.Key, group.List(input => input.Choice(inputs)))
        );
}
