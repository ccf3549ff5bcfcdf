namespace HpMlmc.Tool.Solvers;

/// <summary>One table of [[levels]]. Each reader takes its own keys, and those that are left are settings.</summary>
/// <param name="table">The table.</param>
/// <param name="shared">The table [settings], if there is one.</param>
internal sealed class Level(Section table, Section? shared)
{
    public Section Table => table;

    public double? Work { get; } = table["work"]?.Positive();

    /// <summary>All that it says but its cost, as text.</summary>
    public string Keys => Section.Text(table.Entries.Where(entry => entry.Key != "work"));

    /// <summary>Its formulas, or its own ways to read the quantities.</summary>
    public Entry? OwnSources { get; } = table.OneOf("formula", "quantities");

    /// <summary>Whether formulas stand in for the solver.</summary>
    public bool IsFormula => OwnSources?.Key == "formula";

    /// <summary>
    /// The settings, once all other keys have been asked for. The level's own replace the shared ones.
    /// </summary>
    public IEnumerable<Entry> Settings => table.Others.Concat(shared?.Entries ?? []).DistinctBy(entry => entry.Key);

    /// <summary>Reads the levels. A study with none has a single one, each of whose solves counts as 1.</summary>
    public static Level[] ReadAll(TomlFile file, Entry? tables, Section? shared)
    {
        if (tables is null)
        {
            var only = new Section(file, "levels", line: null);
            only.Add(new(file, "work", Line: 1, 1.0));
            return [new(only, shared)];
        }

        if (tables.Value is not List<Entry> { Count: > 0 } list || list.Exists(entry => entry.Value is not Section))
        {
            throw tables.Slip("Each level starts with a line [[levels]], in double brackets.");
        }

        Level[] levels = [.. list.Select(entry => new Level(entry.Table(), shared))];
        if (levels.Any(level => level.Work is not null))
        {
            Array.ForEach(levels, level => level.Table.Need("work"));
        }

        foreach (var (_, fine) in levels.Zip(levels.Skip(1)).Where(pair => pair.Second.Work < pair.First.Work))
        {
            fine.Table.Need("work").Warn("This level costs less than the one before it. List the coarsest first.");
        }

        return levels;
    }
}
