using System.Globalization;

namespace HpMlmc.External.Reading;

/// <summary>Finds the tables whose rows start with numbers.</summary>
internal sealed class TableScanner
{
    private readonly List<TextTable> _tables = [];
    private readonly bool _takesRemarks;
    private List<TextLine> _gap = [];
    private TableBreak? _break;

    private TableScanner(bool takesRemarks) => _takesRemarks = takesRemarks;

    /// <summary>Lines such as "4000 atoms" are rows only under a header, or in a text that has no other rows.</summary>
    public static List<TextTable> Find(List<TextLine> lines) =>
        new TableScanner(takesRemarks: false).Scan(lines) is [_, ..] tables
            ? tables
            : new TableScanner(takesRemarks: true).Scan(lines);

    private List<TextTable> Scan(List<TextLine> lines)
    {
        List<TextLine> run = [];
        foreach (var line in lines)
        {
            if (line.Kind == LineKind.Row)
            {
                run.Add(line);
                continue;
            }

            if (run.Count > 0)
            {
                Add(run);
                run = [];
            }

            _gap.Add(line);
        }

        if (run.Count > 0)
        {
            Add(run);
        }

        if (_tables is [.., var last])
        {
            StrayRows.CheckBelow(last, _gap);
        }

        _tables.ForEach(FinishZone);
        return _tables;
    }

    private void Add(List<TextLine> run)
    {
        int preface = PrefaceOf(run);
        _gap.AddRange(run[..preface]);
        run.RemoveRange(0, preface);
        if (!_takesRemarks && run.TrueForAll(line => line.Fields.IsWordy) && !IsExpected(run[0].Fields))
        {
            _gap.AddRange(run);
            return;
        }

        var table = new TextTable(_gap, run);
        _gap = [];
        if (_tables is [.., var before])
        {
            StrayRows.CheckBelow(before, table.Above);
            if (_break!.Continues(table))
            {
                StrayRows.CheckBetween(before, table);
                before.Rows.AddRange(run);
                return;
            }
        }

        StrayRows.CheckAbove(table);
        TableBreak.PassOnNames(_tables, table);
        _tables.Add(table);
        _break = new TableBreak(table);
    }

    // Remarks, or the count of the rows, may stand directly above them.
    private static int PrefaceOf(List<TextLine> run)
    {
        var last = run[^1].Fields;
        bool isCount = run[0].Text.Trim() == (run.Count - 1).ToString(CultureInfo.InvariantCulture);
        return isCount && last.Count > 1 ? 1
            : last.IsWordy ? 0
            : run.TakeWhile(line => line.Fields is { IsWordy: true } remark && remark.Count != last.Count).Count();
    }

    // By a header directly above it, or by a table that it goes on with.
    private bool IsExpected(Fields row)
    {
        var above = _gap.FindLast(line => line.HasWords);
        return (above is not null && Header.Of(above, row) is not null)
            || (_tables is [.., var last] && last.IsAsWideAs(row) && (above is null || last.Shape.IsWordy));
    }

    private static void FinishZone(TextTable table)
    {
        if (Tecplot.BlockPacking(table.Above) is { } block)
        {
            table.Refuse(block, "says that the values are not in rows. Have the program write POINT packing");
        }
        else if (Tecplot.Variables(table.Above) is { } names && names.Names.Length != table.Shape.Filled)
        {
            if (Tecplot.StartsZone(table.Above))
            {
                table.Refuse(
                    table.Model,
                    "lacks one value for each variable. Have the program write a point on a line"
                );
            }
        }
        else if (Tecplot.NodeCount(table.Above) is > 0 and int nodes && nodes < table.Rows.Count)
        {
            table.Rows.RemoveRange(nodes, table.Rows.Count - nodes);
        }
    }
}
