using System.Globalization;
using System.Text.RegularExpressions;

namespace HpMlmc.Statistics;

/// <summary>Finds a row that sums up the others, which must not pass for a measurement.</summary>
internal sealed partial class CsvTotals
{
    // A spreadsheet's sum agrees with ours to this share.
    private const double SumTolerance = 1e-9;
    private const int MinSummands = 3;

    // Small counts such as 1, 0, 2, 1, 4 often end in their sum by chance. A number that has this many digits, or is
    // this many times as large as any other, hardly ever does.
    private const int TellingDigits = 3;
    private const int TellingRatio = 5;

    private const string Total = "(grand |sub)?total[es]?|sum|summe|gesamt|somme|suma";

    private CsvRow? _first;
    private CsvRow? _last;
    private CsvRow? _labelled;
    private int _labelledCount;

    /// <summary>Notes the next row that has a number in the column.</summary>
    public void Add(CsvRow row)
    {
        (_first, _last) = (_first ?? row, row);
        if (row.Cells.Exists(TotalLabel().IsMatch))
        {
            (_labelled, _labelledCount) = (row, _labelledCount + 1);
        }
    }

    /// <summary>The row that looks like a summary of the others, or null if none does.</summary>
    /// <param name="values">The number in each row that was added. There is at least one.</param>
    public CsvRow? Find(List<double> values) =>
        HasSummaryLabel(_last!) || EndsInSum(values) ? _last
        : _labelledCount == 1 && values.Count > 1 ? _labelled
        : null;

    // A label that the first row has too is the name of a group, such as "max" in a column of load cases.
    private bool HasSummaryLabel(CsvRow row) =>
        row.Cells.Where((cell, i) => SummaryLabel().IsMatch(cell) && !SummaryLabel().IsMatch(_first![i])).Any();

    private bool EndsInSum(List<double> values)
    {
        var above = values.SkipLast(1);
        double size = Math.Abs(values[^1]);
        if (above.Count(value => value != 0) < MinSummands || Math.Abs(values[^1] - above.Sum()) > SumTolerance * size)
        {
            return false;
        }

        // A total also tends to leave the other cells of its row empty.
        double largest = above.Max(Math.Abs);
        return size > largest
            && (
                Digits(size) >= TellingDigits
                || size >= TellingRatio * largest
                || _last!.FilledCount < _first!.FilledCount
            );
    }

    private static int Digits(double value) =>
        value.ToString("0.##############e0", CultureInfo.InvariantCulture).Split('e')[0].Count(char.IsAsciiDigit);

    [GeneratedRegex($"^({Total})[.:]?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TotalLabel();

    [GeneratedRegex(
        $"^({Total}|mean|average|avg|mittelwert|moyenne|median|count"
            + @"|min(imum)?|max(imum)?|sd|std\.? ?(dev)?|standard deviation)[.:]?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SummaryLabel();
}
