using System.Text.RegularExpressions;

namespace HpMlmc.Statistics;

/// <summary>The rows below a header, and the place of the measurements in them.</summary>
/// <param name="Rows">The rows, which are split anew at each pass, so that a large table is not held twice.</param>
/// <param name="Place">The column, from 0.</param>
/// <param name="Width">The number of cells in the header.</param>
/// <param name="Separator">What parts the cells, if anything does.</param>
internal sealed partial record CsvColumn(IEnumerable<CsvRow> Rows, int Place, int Width, char? Separator)
{
    // A spreadsheet's sum agrees with ours to this share, and a measurement hardly ever does.
    private const double SumTolerance = 1e-9;
    private const int MinSummands = 3;

    // So many rows show the decimal mark if any do.
    private const int WitnessRows = 10_000;

    public double[] Read(char? decimalMark)
    {
        char mark = decimalMark ?? FindDecimalMark();
        List<double> values = [];
        (CsvRow? first, CsvRow? last) = (null, null);
        foreach (var row in Rows)
        {
            if (row.Cells.FindLastIndex(cell => cell.Length > 0) >= Width)
            {
                throw new InvalidDataException(
                    $"Line {row.Line} has more cells than the {Width} of the header. "
                        + "A cell that holds the separator, as 12,5 may, needs quotes."
                );
            }

            if (row[Place].Length > 0)
            {
                values.Add(CsvNumber.Parse(row[Place], mark) ?? throw NotANumber(row, mark));
                (first, last) = (first ?? row, row);
            }
        }

        if (first is null || last is null)
        {
            throw new InvalidDataException("The column has no numbers.");
        }

        // A label that the first row has too is the name of a group, such as "max" in a column of load cases.
        if (
            last.Cells.Where((cell, i) => SummaryLabel().IsMatch(cell) && !SummaryLabel().IsMatch(first[i])).Any()
            || EndsInSum(values)
        )
        {
            throw new InvalidDataException(
                $"Line {last.Line} looks like a total or another summary of the rows above it. "
                    + "Delete it, or move it up if it is a measurement."
            );
        }

        return [.. values];
    }

    private static bool EndsInSum(List<double> values)
    {
        var above = values.SkipLast(1);
        double last = values[^1];
        return above.Count(value => value != 0) >= MinSummands
            && Math.Abs(last) > above.Max(Math.Abs)
            && Math.Abs(last - above.Sum()) <= SumTolerance * Math.Abs(last);
    }

    [GeneratedRegex(
        @"^((grand |sub)?total[es]?|sum|summe|gesamt|somme|suma|mean|average|avg|mittelwert|moyenne|median|count"
            + @"|min(imum)?|max(imum)?|sd|std\.? ?(dev)?|standard deviation)[.:]?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SummaryLabel();

    // The column's own numbers decide if they can, then those beside them, and then the custom of such files.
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
                    + "between thousands. Say which is the decimal mark, with decimalMark: '.' or ','."
            ),
        };
    }

    private InvalidDataException NotANumber(CsvRow row, char mark) =>
        new(
            $"Line {row.Line} has {CsvRow.Quote(row[Place])}, which is not a finite number"
                + (
                    CsvNumber.IsNumber(row[Place])
                        ? $" with the decimal mark '{mark}'. Write all numbers of the column in one way."
                        : ". Correct it, or empty the cell to leave it out."
                )
        );
}
