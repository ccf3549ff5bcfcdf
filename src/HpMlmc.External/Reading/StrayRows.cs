using System.Text.RegularExpressions;

namespace HpMlmc.External.Reading;

/// <summary>Finds lines at a table that do not start with a number but may be rows, which must not vanish.</summary>
internal static partial class StrayRows
{
    private const string Stray =
        "may be a row of the table, but does not start with a number as the others do. "
        + "See why the program wrote it, or have it start the line with '# '";

    private const string Overflow = "may be numbers that did not fit their Fortran format. Widen the format";

    /// <summary>Whether a row's label says that it sums up the rows above.</summary>
    public static bool IsSummary(string label) => Summary().IsMatch(label);

    public static void CheckAbove(TextTable table)
    {
        if (table.Above is not [.., var last])
        {
            return;
        }

        CheckStars(table, last, table.Rows[0]);

        // Without a header, a line such as "NACA 0012" is a title. One such as "Solver v1.2" is no header.
        var header = table.Headers.Find(one => !IsLikeRow(table, one.Line) && !Version().IsMatch(one.Line.Text));
        var stray = header is null
            ? IsLikeRow(table, last) && IsSpoilt(table, last.Fields.Cells[0])
                ? last
                : null
            : table.Above.Find(line =>
                line.Number > header.Line.Number
                && ((line.Kind == LineKind.Row && line == last && line.Fields.Count > 1) || IsLikeRow(table, line))
            );
        if (stray is not null)
        {
            table.Refuse(stray, Stray);
        }
    }

    public static void CheckBelow(TextTable table, List<TextLine> below)
    {
        if (below is not [var line, ..])
        {
            return;
        }

        CheckStars(table, line, table.Rows[^1]);
        if (IsLikeRow(table, line) && !table.Above.Exists(title => title.Form == line.Form))
        {
            // Two columns look like any "name value" that a program prints at its end.
            string label = line.Fields.Cells[0];
            bool isResult =
                table.Shape is { Separator: ' ', Count: 2 }
                && !IsSpoilt(table, label)
                && (label.Length > 1 || !HasIds(table));
            if (!isResult && !IsSummary(label))
            {
                table.Refuse(line, Stray);
            }
        }
    }

    /// <summary>Checks the lines between a table and the rows that go on with it.</summary>
    public static void CheckBetween(TextTable table, TextTable next)
    {
        foreach (var line in next.Above)
        {
            bool isAlone = next.Above.Count == 1;
            if (isAlone && line.Kind == LineKind.Rule && line.Text.Contains('*'))
            {
                table.Refuse(line, Overflow);
            }
            else if (
                (IsLikeRow(table, line) && !table.Headers.Exists(header => header.Line.Words == line.Words))
                || (
                    line.Kind == LineKind.Text
                    && Failure().IsMatch(line.Text)
                    && Fields.Split(line.Text, table.Shape.Separator).Count <= table.Shape.Count
                )
                || (isAlone && Dashes().IsMatch(line.Text) && table.IsAsWideAs(line.Fields))
                || line.Text.Contains('\0')
            )
            {
                table.Refuse(line, Stray);
            }
        }
    }

    // A line of stars is a rule, unless it is just as long as the row beside it.
    private static void CheckStars(TextTable table, TextLine line, TextLine row)
    {
        if (
            line.Kind == LineKind.Rule
            && line.Text.Contains('*')
            && line.Text.TrimEnd().Length == row.Text.TrimEnd().Length
        )
        {
            table.Refuse(line, Overflow);
        }
    }

    private static bool IsLikeRow(TextTable table, TextLine line) =>
        line.Kind == LineKind.Text
        && table.Split(line) is var fields
        && table.IsAsWideAs(fields)
        && (
            fields.Count == 1
                ? StartsLikeNumber().IsMatch(fields.Cells[0])
                : fields.ValueCount >= Math.Max(1, table.Shape.ValueCount - 1)
        )
        && fields.Cells[0] is not [.., ':' or '=']
        && !Remarks.IsAside(line)
        && !Remarks.IsNamedValue(line);

    // Among ids, a name with a digit such as A2 may be one more. "error 1e-3" is a norm, and "ERROR 2.5" a failure.
    private static bool IsSpoilt(TextTable table, string label) =>
        label is not [var first, ..]
        || !char.IsLetter(first)
        || (Failure().IsMatch(label) && !Norm().IsMatch(label))
        || (label.Any(char.IsDigit) && (HasIds(table) || table.Shape.Separator != ' '));

    private static bool HasIds(TextTable table) =>
        FirstColumn.IsWhole(table.Rows[0])
        && FirstColumn.IsWhole(table.Rows[^1])
        && table.Names is not { StartsWithClock: true };

    [GeneratedRegex(
        @"^(?:totals?|sum|net|mean|average|avg|min(?:imum)?|max(?:imum)?|std?\.? ?(?:dev)?|rms)[.:]?$",
        NumberText.AnyCase
    )]
    private static partial Regex Summary();

    [GeneratedRegex(@"^(?:[Ee]rr(?:or)?(?:_\w+)?|[Dd]ivergence)$")]
    private static partial Regex Norm();

    [GeneratedRegex(@"(?<!\S)v\d+\.\d", NumberText.AnyCase)]
    private static partial Regex Version();

    [GeneratedRegex(@"^\W*(?:err|fail|diverg|undef|invalid)", NumberText.AnyCase)]
    private static partial Regex Failure();

    [GeneratedRegex(@"^\W*\d")]
    private static partial Regex StartsLikeNumber();

    [GeneratedRegex(@"^[\s,;]*(?:(?:-{1,3}|\?+)(?:[\s,;]+|$))+$")]
    private static partial Regex Dashes();
}
