namespace HpMlmc.Statistics;

/// <summary>A table of which several named columns are read, each with a number in every row.</summary>
internal sealed class CsvTable
{
    // The rows are held in memory.
    private const int MostRows = 100_000;

    private readonly string _text;
    private readonly CsvColumn _first;
    private readonly CsvRow[] _rows;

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

    public bool Has(string name) => CsvHeader.PlaceOf(name, _first.Header!) is not null;

    public int LineOf(int row) => _rows[row].Line;

    public double[] Column(string name)
    {
        int place = CsvHeader.PlaceOf(name, _first.Header!) ?? throw CsvHeader.NoColumn(_text, name);
        return Array.Find(_rows, row => row[place].Length == 0) is { } gap
            ? throw new InvalidDataException(
                $"Line {gap.Line} has no value of {CsvRow.Quote(name)}. Fill it in, or delete the row."
            )
            : (_first with { Rows = _rows, Place = place, HasOptions = false }).Read(decimalMark: null, gaps: []);
    }
}
