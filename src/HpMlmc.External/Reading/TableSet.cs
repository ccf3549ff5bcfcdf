namespace HpMlmc.External.Reading;

/// <summary>The tables of a text, from which the one that has the wanted columns is chosen.</summary>
internal sealed class TableSet
{
    // An error lists so many tables, and so many names of each.
    private const int MostListed = 4;
    private const int MostNames = 30;

    private readonly List<TextTable> _main;
    private readonly Lazy<List<TextTable>> _others;
    private readonly string _source;

    /// <param name="lines">The text.</param>
    /// <param name="source">Names the text for an error.</param>
    public TableSet(List<TextLine> lines, string source)
    {
        // Much of a log looks a little like a table, so such finds count only if no plain table has the column.
        var found = TableScanner.Find(lines);
        bool IsSlight(TextTable table) =>
            table.Rows is [var row] && (table.Shape.IsWordy || row.Text.TrimStart() is ['[' or '(', ..]);
        (_main, _source) = (found.FindAll(table => !IsSlight(table)), source);
        _others = new(() => [.. found.Where(IsSlight), .. LabelledTables.Find(lines, found)]);
    }

    /// <summary>Tables that were chosen by their title.</summary>
    public TableSet(List<TextTable> tables, string source) => (_main, _others, _source) = (tables, new([]), source);

    public List<TextTable> All => [.. _main.Concat(_others.Value).OrderBy(table => table.Rows[0].Number)];

    /// <summary>The tables that a column's number can refer to.</summary>
    public List<TextTable> Plain => _main.Count > 0 ? _main : _others.Value;

    /// <summary>Lists tables for an error.</summary>
    public static string List(IReadOnlyCollection<TextLine> headings) =>
        string.Join("; ", headings.Take(MostListed)) + (headings.Count > MostListed ? "; and more" : "");

    /// <summary>Columns of one table, by their numbers.</summary>
    public Columns Read(params int[] columns)
    {
        var having = Plain.FindAll(table => columns.All(column => column >= 0 && column < table.Shape.Count));
        if (having.Count == 0)
        {
            int last = AtLeastOne(Plain).Max(table => table.Shape.Count) - 1;
            int missing = columns.First(column => column < 0 || column > last);
            throw new FormatException(Invariant($"{_source} has columns 0 to {last}, and no column {missing}"));
        }

        return One(having, Invariant($"a column {columns[^1]}"), table =>
            [.. columns.Select(one => table.Read(one, _source))]
        );
    }

    /// <summary>Columns of one table, by their names.</summary>
    public Columns Read(params string[] names)
    {
        bool HasAll(TextTable table) => names.All(name => table.PlacesOf(name).Length > 0);
        var having = _main.FindAll(HasAll) is [_, ..] main ? main : _others.Value.FindAll(HasAll);
        string wanted = string.Join(" and ", names.Select(name => $"'{name}'"));
        return having.Count > 0
            ? One(having, wanted, table => [.. names.Select(name => Read(table, name))])
            : throw new FormatException(
                $"{_source} has no table with {wanted} in a header of one name for each column. "
                    + $"{Describe(AtLeastOne(Plain).MaxBy(table => table.Rows.Count)!)}. "
                    + "Give a name or a column's number"
            );
    }

    private static string Describe(TextTable table) =>
        Invariant($"The table from line {table.Rows[0].Number} has {table.Shape.Filled} columns")
        + (
            table.Names?.Names.Where(name => name.Length > 0).Distinct() is { } names
                ? $": {string.Join(", ", names.Take(MostNames).Select(NumberText.Quote))}"
                : ", and no such header"
        );

    // A log that prints one row for each step, under a title with the step's number or time.
    private static bool IsSeries(List<TextTable> tables)
    {
        HashSet<string> forms = [.. tables[0].Above.Select(line => line.Form)];
        var heading = tables[0].Heading;
        bool repeatsStep =
            heading.Form != heading.Words && tables.DistinctBy(table => table.Heading.Words).Count() < tables.Count;
        return !repeatsStep
            && tables.TrueForAll(table =>
                table.Rows.Count == 1
                && table.IsAsWideAs(tables[0].Shape)
                && table.Heading.Form == heading.Form
                && table.Above.TrueForAll(line => !line.HasWords || forms.Contains(line.Form))
            );
    }

    private List<TextTable> AtLeastOne(List<TextTable> tables) =>
        tables.Count > 0 ? tables : throw new FormatException($"{_source} has no row of numbers");

    private double[] Read(TextTable table, string name)
    {
        int[] places = table.PlacesOf(name);
        double[] values = table.Read(places[0], _source, name);
        bool isVector = places.Length > 1 && !places.All(table.Shape.Entries.Contains);
        return !isVector && places.Skip(1).All(place => table.Read(place, _source, name).SequenceEqual(values))
            ? values
            : throw new FormatException(
                $"'{name}' in {_source} names the columns {string.Join(", ", places)}. Give the number of one"
            );
    }

    private Columns One(List<TextTable> tables, string wanted, Func<TextTable, double[][]> read)
    {
        double[][] first = read(tables[0]);
        if (tables.Count > 1 && IsSeries(tables))
        {
            double[][][] steps = [.. tables.Select(read)];
            return new Columns(
                [.. first.Select((_, column) => steps.Select(step => step[column][0]).ToArray())],
                [.. tables.Select(table => table.Rows[0])]
            );
        }

        // Each page of a wide table repeats its first columns.
        bool Repeats(TextTable other) =>
            other.Rows.Count == tables[0].Rows.Count
            && read(other).Zip(first).All(pair => pair.First.SequenceEqual(pair.Second));
        return tables.Skip(1).All(Repeats)
            ? new Columns(first, tables[0].Rows)
            : throw new FormatException(
                Invariant($"{_source} has {tables.Count} tables with {wanted}: ")
                    + $"{List([.. tables.Select(table => table.Heading)])}. Choose one with Table(title) or Tables(), "
                    + "or if they are one table, have the program write no other text amid its rows"
            );
    }
}

/// <summary>The numbers of some columns, and the rows that they came from.</summary>
internal sealed record Columns(double[][] Values, List<TextLine> Rows);
