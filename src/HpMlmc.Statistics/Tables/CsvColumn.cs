namespace HpMlmc.Statistics;

/// <summary>The rows below a header, and the place of the measurements in them.</summary>
/// <param name="Rows">The rows, which are split anew at each pass, so that a large table is not held twice.</param>
/// <param name="Place">The column, from 0.</param>
/// <param name="Width">The number of cells in the header.</param>
/// <param name="Separator">The character between the cells, or null in a file of one column.</param>
internal sealed record CsvColumn(IEnumerable<CsvRow> Rows, int Place, int Width, char? Separator)
{
    // The other columns are searched for a decimal mark in this many rows.
    private const int WitnessRows = 10_000;

    public CsvRow? Header { get; init; }

    /// <summary>Whether the reader's caller can state gaps and the decimal mark.</summary>
    public bool HasOptions { get; init; } = true;

    /// <summary>Whether a row that sums up the others is looked for. That reads every cell of every row.</summary>
    public bool SeeksTotals { get; init; } = true;

    public double[] Read(char? decimalMark, HashSet<string> gaps)
    {
        char mark = decimalMark
            ?? (this with { Rows = Rows.Where(row => !gaps.Contains(row[Place])) }).FindDecimalMark();

        // A mark such as -999 is the same gap when a program writes it as -999.0.
        HashSet<double> gapValues = [.. gaps.Select(gap => CsvNumber.Parse(gap, mark)).OfType<double>()];
        List<double> values = [];
        var totals = SeeksTotals ? new CsvTotals(Place) : null;
        foreach (var row in Rows)
        {
            CheckWidth(row);
            if (row[Place].Length == 0 || gaps.Contains(row[Place]))
            {
                continue;
            }

            double value = CsvNumber.Parse(row[Place], mark) ?? throw NotANumber(row, mark, values.Count == 0);
            if (!gapValues.Contains(value))
            {
                values.Add(value);
                totals?.Add(row);
            }
        }

        if (values.Count == 0)
        {
            throw new InvalidDataException("The column has no numbers.");
        }

        return totals?.Find(values) is { } total
            ? throw new InvalidDataException(
                $"Line {total.Line} looks like a total or another summary of the other rows. "
                    + "Delete it, and any other such row. If it is a measurement, move it up or change its label."
            )
            : [.. values];
    }

    // Programs often leave out the empty cells at a row's end, so a short row is accepted if it reaches the column.
    private void CheckWidth(CsvRow row)
    {
        if (Separator == ' ' && row.Cells.Count != Width)
        {
            throw new InvalidDataException(
                $"Line {row.Line} has {row.Cells.Count} cells between spaces, and the header has {Width}. "
                    + "Mark each gap, and put quotes around a cell that holds a space."
            );
        }

        if (row.Cells.FindLastIndex(cell => cell.Length > 0) >= Width)
        {
            throw new InvalidDataException(
                $"Line {row.Line} has more cells than the {Width} of the header. "
                    + "A cell that holds the separator, as 12,5 may, needs quotes."
            );
        }

        if (row.Cells.Count <= Place)
        {
            throw new InvalidDataException(
                $"Line {row.Line} ends after {CsvRow.Quote(row.Cells[^1])}, before it reaches column {Place + 1}. "
                    + "Add the missing cells, which may be empty, or start the line with '# ' if it is a note."
            );
        }
    }

    // The column's own numbers decide if they can, and then those of the other columns. If none can, a point is the
    // decimal mark, except in a file with semicolons, which usually comes from a country that writes a comma.
    private char FindDecimalMark()
    {
        if (Rows.Select(row => CsvNumber.MarkOf(row[Place])).FirstOrDefault(mark => mark is not null) is char own)
        {
            return own;
        }

        var unclear = Rows.FirstOrDefault(row => CsvNumber.Parse(row[Place], '.') != CsvNumber.Parse(row[Place], ','));
        if (unclear is null)
        {
            return '.';
        }

        var witnesses = Rows.Take(WitnessRows).SelectMany(row => row.Cells);
        char[] beside = [.. witnesses.Select(CsvNumber.MarkOf).OfType<char>().Distinct()];
        bool hasPoint = unclear[Place].Contains('.', StringComparison.Ordinal);
        return beside switch
        {
            [char mark] when Separator != ',' || mark == '.' => mark,
            [] when hasPoint && Separator != ';' => '.',
            _ => throw new InvalidDataException(
                $"Line {unclear.Line} has {CsvRow.Quote(unclear[Place])}, where the mark may stand before decimals or "
                    + "between thousands. "
                    + (
                        HasOptions
                            ? "Say which is the decimal mark, with decimalMark: '.' or ','."
                            : "Write it with more digits."
                    )
            ),
        };
    }

    private InvalidDataException NotANumber(CsvRow row, char mark, bool isFirst) =>
        new(
            $"Line {row.Line} has {CsvRow.Quote(row[Place])}, which is not a finite number"
                + (
                    CsvNumber.IsNumber(row[Place])
                        ? $" with the decimal mark '{mark}'. Write all numbers of the column in one way."
                    : !HasOptions ? ". Correct it, or delete the row."
                    : $". Correct it, or if it marks a gap, pass gaps: [\"{CsvRow.Quote(row[Place])[1..^1]}\"] "
                        + $"to {nameof(Measurements.ReadCsvWithGaps)}."
                        + (isFirst ? " If it is a unit, put it in square brackets." : "")
                )
        );
}
