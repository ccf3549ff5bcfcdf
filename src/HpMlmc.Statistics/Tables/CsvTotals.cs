using System.Globalization;
using System.Text.RegularExpressions;

namespace HpMlmc.Statistics;

/// <summary>Finds a row that sums up the others, which must not pass for a measurement.</summary>
/// <param name="place">The column of the measurements.</param>
internal sealed partial class CsvTotals(int place)
{
    // A spreadsheet's sum agrees with ours to this share.
    private const double SumTolerance = 1e-9;
    private const int MinSummands = 3;

    // Small counts such as 1, 0, 2, 1, 4 often end in their sum by chance. A number that has this many digits, or is
    // this many times as large as any other, hardly ever does.
    private const int TellingDigits = 3;
    private const int TellingRatio = 5;

    private const string Total = "(grand |sub)?total[es]?|sum|summe|gesamt|somme|suma";

    // A block of statistics below the measurements is looked for in so many rows.
    private const int MaxStatistics = 12;

    private const string Statistic =
        @"mean|average|avg|mittelwert|moyenne|promedio|median|x̄|σ|variance|s\.d|ste?dv|std"
        + @"|(std?|standard)\.?[ _]?(dev(iation)?|err(or)?)(\.[sp])?|standardabweichung|[ée]cart[- ]type";

    private readonly Queue<CsvRow> _tail = [];

    // For each column: the first row with a statistic's name there, and whether it has words that are no such name.
    private readonly Dictionary<int, CsvRow> _named = [];
    private readonly HashSet<int> _wordy = [];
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

        _tail.Enqueue(row);
        if (_tail.Count > MaxStatistics)
        {
            _tail.Dequeue();
        }

        for (int i = 0; i < row.Cells.Count; i++)
        {
            if (NamesStatistic(row, i))
            {
                _named.TryAdd(i, row);
            }
            else if (IsWord(row[i]) && !SummaryLabel().IsMatch(row[i]) && !(IsOfIds(i) && _named.ContainsKey(i)))
            {
                _wordy.Add(i);
            }
        }
    }

    /// <summary>The row that looks like a summary of the others, or null if none does.</summary>
    /// <param name="values">The number in each row that was added. There is at least one.</param>
    public CsvRow? Find(List<double> values) =>
        NamedStatistic()
        ?? ComputedMean(values)
        ?? (
            HasSummaryLabel(_last!) || EndsInSum(values) ? _last
            : _labelledCount == 1 && values.Count > 1 ? _labelled
            : null
        );

    private static bool IsWord(string cell) => cell.Any(char.IsLetter) && !cell.Any(char.IsDigit);

    // Half a unit of the last digit that is written, with which a value may have been rounded.
    private static double Rounding(string cell, double value)
    {
        int digits = cell.TakeWhile(c => c is not ('e' or 'E'))
            .Where(char.IsAsciiDigit)
            .SkipWhile(c => c == '0')
            .Count();
        return value == 0
            ? 0
            : Math.Max(
                0.5 * Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) + 1 - digits),
                SumTolerance * Math.Abs(value)
            );
    }

    private bool IsOfIds(int column) => _first![column].Any(char.IsDigit);

    // Beside a row's own id, in a column of notes or of kinds, "std" or "average" describes the specimen.
    private bool NamesStatistic(CsvRow row, int column)
    {
        bool isAmongIds = IsOfIds(column);
        return StatisticLabel().IsMatch(row[column])
            ? column == 0 || place == 0 || isAmongIds || row[0].Length == 0
            : column == 0 && isAmongIds && (SummaryLabel().IsMatch(row[0]) || RarerStatistic().IsMatch(row[0]));
    }

    // "Mean" in a column of ids such as A1 or 7. Among other words, or in every row, it may be a grade or a group.
    private CsvRow? NamedStatistic() =>
        _named
            .Where(named => !_wordy.Contains(named.Key) && _tail.Any(row => !SummaryLabel().IsMatch(row[named.Key])))
            .Select(named => named.Value)
            .MinBy(row => row.Line);

    // Whatever its label says: a row that holds the mean of those above, with a sign that this is no chance.
    private CsvRow? ComputedMean(List<double> values)
    {
        CsvRow[] tail = [.. _tail];
        int offset = values.Count - tail.Length;
        bool Holds(int row, double value) =>
            Math.Abs(values[row] - value) <= Rounding(tail[row - offset][place], values[row]);

        for (int row = Math.Max(offset + 1, MinSummands); row < values.Count; row++)
        {
            var above = values.Take(row);
            double mean = above.Average();
            if (!Holds(row, mean) || above.All(value => value == values[row]))
            {
                continue;
            }

            // The deviation follows and is unlike any measurement, or the row is unlike those above it.
            double squares = above.Sum(value => (value - mean) * (value - mean));
            bool IsDeviation(int next) =>
                (Holds(next, Math.Sqrt(squares / (row - 1))) || Holds(next, Math.Sqrt(squares / row)))
                && (Digits(values[next]) >= TellingDigits || values[next] * TellingRatio < above.Min());
            var (found, before) = (tail[row - offset], tail[row - offset - 1]);
            if (
                Enumerable.Range(row + 1, values.Count - row - 1).Any(IsDeviation)
                || (IsWord(found[0]) && !IsWord(before[0]) && !IsWord(_first![0]))
                || (StatisticLabel().IsMatch(found[0]) && !StatisticLabel().IsMatch(_first![0]))
                || (found[0].Length == 0 && before[0].Length > 0 && Digits(values[row]) >= TellingDigits)
                || Digits(values[row]) >= above.Max(Digits) + TellingDigits
            )
            {
                return found;
            }
        }

        return null;
    }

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

    // With what often stands around it, as in "Sample mean" and "Mean value (MPa)".
    [GeneratedRegex(
        @"^((sample|overall|arithmetic) )?(" + Statistic + @")( value)?[.:]?( ?[(\[].*[)\]])?[:=]?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex StatisticLabel();

    // These count only among ids, since elsewhere they may well be names.
    [GeneratedRegex(
        $@"^(n|range|cv|skew(ness)?|kurtosis|.*(percentile|quantile|fractile|quartile)|({Statistic}) of .*)"
            + @"[.:]?( ?[(\[].*[)\]])?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex RarerStatistic();

    [GeneratedRegex(
        $"^({Total}|{Statistic}|count|min(imum)?|max(imum)?|sd|cov)" + @"( value)?[.:]?( ?[(\[].*[)\]])?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SummaryLabel();
}
