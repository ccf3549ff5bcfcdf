namespace HpMlmc.External.Reading;

/// <summary>How the first column, mostly of times, places or ids, goes from one run of rows to the next.</summary>
internal static class FirstColumn
{
    // A solver that adapts its steps seldom lengthens one by more than this factor.
    private const double MostGrowth = 4;

    /// <summary>Whether it had grown, and falls back to where it began.</summary>
    public static bool StartsAgain(TextTable before, TextTable next) =>
        Key(next.Rows[0]) <= Key(before.Rows[0]) && Key(before.Rows[0]) <= Key(before.Rows[^1]);

    /// <summary>Whether it had grown, and grows further.</summary>
    public static bool GoesOn(TextTable before, TextTable next) =>
        Key(next.Rows[0]) > Key(before.Rows[^1]) && Key(before.Rows[^1]) >= Key(before.Rows[0]);

    /// <summary>Whether it grows further in steps like those before, which that of another table hardly does.</summary>
    public static bool KeepsPace(TextTable before, TextTable next)
    {
        var (rows, more) = (before.Rows, next.Rows);
        if (
            !GoesOn(before, next)
            || (more is [var one, var two, ..] && !IsWhole(rows[^1]) && IsWhole(one) && IsWhole(two))
        )
        {
            return false;
        }

        // The last step may have been cut short to meet a time of output, so the mean step counts too.
        double across = Step(rows[^1], more[0]);
        double after = more.Count > 1 ? Step(more[0], more[1]) : across;
        double usual =
            rows.Count > 1 ? Math.Max(Step(rows[^2], rows[^1]), Step(rows[0], rows[^1]) / (rows.Count - 1)) : after;
        return across <= MostGrowth * usual && after <= MostGrowth * Math.Max(usual, across);
    }

    /// <summary>Whether the row starts with what may be an id or a count.</summary>
    public static bool IsWhole(TextLine row) => row.Fields.Cells[0].All(char.IsAsciiDigit);

    private static double Step(TextLine from, TextLine to) => Key(to) - Key(from);

    private static double Key(TextLine row) => NumberText.Read(row.Fields.Cells[0]) ?? double.NaN;
}
