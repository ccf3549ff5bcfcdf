using static HpMlmc.External.Reading.FirstColumn;

namespace HpMlmc.External.Reading;

/// <summary>Decides whether the rows after a break go on with a table. Where it is in doubt, they do not.</summary>
/// <param name="table">The table before the break.</param>
internal sealed class TableBreak(TextTable table)
{
    private HashSet<string>? _above;

    /// <summary>If a table's rows may belong under an earlier header, its names must not give a part alone.</summary>
    public static void PassOnNames(List<TextTable> earlier, TextTable next)
    {
        if (earlier.FindLast(table => table.IsAsWideAs(next.Shape)) is { } alike && !IsNew(alike, next))
        {
            next.Inherit(alike);
        }
    }

    /// <param name="next">The rows after the break, with the lines of the break above them.</param>
    public bool Continues(TextTable next)
    {
        var texts = next.Above.FindAll(line => line.HasWords && !Remarks.IsAside(line));
        if (texts.Count == 0)
        {
            // Two blank lines part the sets of a file for gnuplot.
            return next.Above.Count(line => line.Kind == LineKind.Blank) < 2 || !StartsAgain(table, next);
        }

        if (Tecplot.StartsZone(next.Above) || texts.Exists(line => line.Kind == LineKind.Row))
        {
            return false;
        }

        _above ??= [.. table.Above.Select(line => line.Words)];
        var news = texts.FindAll(line => !_above.Contains(line.Words));
        if (news.Count == 0)
        {
            // A title that repeats heads either the next page or the next solve.
            return texts.TrueForAll(IsOfHeader) || (table.Rows.Count > 1 && GoesOn(table, next));
        }

        if (!table.IsAsWideAs(next.Shape) || news.Exists(IsLikeTitle))
        {
            return false;
        }

        var otherHeader = next.Names is { } names && news.Contains(names.Line) ? names : null;
        if (otherHeader is not null && (otherHeader.IsDeclared || SharesName(table, otherHeader)))
        {
            return false;
        }

        bool isSetOff = next.Above.Exists(line => line.Kind == LineKind.Blank);
        bool hasNoTitle = !table.Above.Exists(line => line.HasWords);
        bool isLog = table.Names is { StartsWithClock: true } || (hasNoTitle && !isSetOff);
        bool mayBeHeader =
            otherHeader is not null
            && !Remarks.IsProgress(otherHeader.Line)
            && (isSetOff || otherHeader.StartsWithClock || otherHeader.Line.Kind != LineKind.Comment);
        if (((isLog && !mayBeHeader) || news.TrueForAll(Remarks.IsProgress)) && KeepsPace(table, next))
        {
            return true;
        }

        return !isSetOff
            && texts.TrueForAll(line => line.Kind == LineKind.Comment && news.Contains(line))
            && (
                hasNoTitle
                || (table.Names?.Line == table.Heading && (otherHeader is null || table.Heading.Kind == LineKind.Text))
            )
            && (next.Shape.Count == 1 || !StartsAgain(table, next));
    }

    // Whether a table surely has names of its own, and is not more rows after a line that looks like a header.
    private static bool IsNew(TextTable before, TextTable next)
    {
        if (next.Names is not { } header || (Tecplot.StartsZone(next.Above) && !header.IsDeclared))
        {
            return false;
        }

        bool isSetOff = next.Above is [{ Kind: LineKind.Blank }, .., { Kind: LineKind.Text or LineKind.Rule }];
        return header.IsDeclared
            || SharesName(before, header)
            || (
                !Array.Exists(header.Names, NumberText.IsValue)
                && header.Line == next.Heading
                && !Remarks.IsProgress(header.Line)
                && !(KeepsPace(before, next) && (before.Rows.Count > 1 || before.Names is { StartsWithClock: true }))
                && (isSetOff || (next.Shape.Count > 1 && StartsAgain(before, next)))
            );
    }

    private static bool SharesName(TextTable before, Header header) =>
        before.Names is { } names && names.Names.Intersect(header.Names).Any(name => name.Length > 0);

    // A line with a number such as a time is a title, even if it has a word for each column.
    private bool IsOfHeader(TextLine line) =>
        table.Names is { } names
        && !line.Fields.Cells.Exists(cell => cell.Contains('.') && NumberText.IsValue(cell))
        && table.Above.Exists(above => above.Number >= names.Line.Number && above.Words == line.Words);

    // As "Load case 2" is like "Load case 1". A title is the last text above the rows, apart from the header.
    private bool IsLikeTitle(TextLine line)
    {
        var title = table.Above.FindLast(above => above.HasWords && !table.Headers.Exists(one => one.Line == above));
        return (title is not null && title.Words.Split(' ')[0] == line.Words.Split(' ')[0])
            || table.Headers.Exists(header => header.Line.Form == line.Form);
    }
}
