namespace HpMlmc.Statistics;

/// <summary>A table of which several named columns are read, each with a number in every row.</summary>
internal sealed class CsvTable
{
    // The rows are held in memory.
    private const int MostRows = 100_000;

    private readonly string _text;
    private readonly CsvColumn _first;
    private readonly CsvRow[] _rows;
    private readonly HashSet<int> _read = [];

    /// <summary>The header is found by the name of one column.</summary>
    public CsvTable(string text, string name)
    {
        (_text, _first) = (text, CsvHeader.Find(text, name));
        _rows = [.. _first.Rows.Where(row => row.FilledCount > 0).Take(MostRows + 1)];
        if (_rows.Length > MostRows)
        {
            throw new InvalidDataException($"A table may have at most {MostRows} rows.");
        }
    }

    /// <summary>Whether it has such a column that has not been read yet.</summary>
    public bool Has(string name) => CsvHeader.PlaceOf(name, _first.Header!) is { } place && !_read.Contains(place);

    public int LineOf(int row) => _rows[row].Line;

    /// <summary>Reads a column, which can stand for one thing only. The first is searched for totals.</summary>
    public double[] Column(string name)
    {
        int place = CsvHeader.PlaceOf(name, _first.Header!) ?? throw CsvHeader.NoColumn(_text, name);
        if (!_read.Add(place))
        {
            throw new InvalidDataException(
                $"Two things are called {CsvRow.Quote(name)}, and there is one such column. Give each its own, and "
                    + $"call that of an input {CsvRow.Quote($"input {name}")}."
            );
        }

        var column = _first with { Rows = _rows, Place = place, HasOptions = false, SeeksTotals = _read.Count == 1 };
        return Array.Find(_rows, row => row[place].Length == 0) is { } gap
            ? throw new InvalidDataException(
                $"Line {gap.Line} has no value of {CsvRow.Quote(name)}. Fill it in, or delete the row."
            )
            : column.Read(decimalMark: null, gaps: []);
    }
}
