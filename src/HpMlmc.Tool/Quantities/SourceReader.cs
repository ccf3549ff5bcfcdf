using System.Text.RegularExpressions;
using HpMlmc.External;
using HpMlmc.UmBridge;

namespace HpMlmc.Tool.Quantities;

/// <summary>Reads the keys that say where a quantity is found.</summary>
internal static class SourceReader
{
    private const string FormulaKey = "formula";

    public static Source<ProgramOutput> OfProgram(Section table)
    {
        var how = table.Need("after", "match", "last_line", "column", FormulaKey);
        if (how.Key == FormulaKey)
        {
            return Source<ProgramOutput>.OfFormula(how, Shapes.Read(table));
        }

        (string? file, string? title) = (table["file"]?.Text(), table["table"]?.Text());
        var (space, read) =
            how.Key == "column" ? Shapes.Taken(table, Column(table, how)) : (QuantitySpace.Scalar, Single(how));
        return new(how, space, KeysSoFar(table), output =>
        {
            var text = file is null ? output : output.File(file);
            return read(title is null ? text : text.Table(title));
        });
    }

    public static Source<double[]> OfServer(Section table, UmBridgeSolver server)
    {
        var how = table.Need("output", FormulaKey);
        if (how.Key == FormulaKey)
        {
            return Source<double[]>.OfFormula(how, Shapes.Read(table));
        }

        var vector = how.Blame(() => server.Output(how.Key, how.Count(0)));
        int length = vector.GetSpace(0).Length;
        double[] Read(double[] all)
        {
            double[] values = new double[length];
            vector.Evaluate(0, all, values);
            return values;
        }

        var (space, read) = Shapes.Taken<double[]>(table, Read, length);
        return new(how, space, KeysSoFar(table), read);
    }

    private static string KeysSoFar(Section table) => Section.Text(table.Entries.Except(table.Others));

    private static Func<OutputText, double[]> Single(Entry how)
    {
        if (how.Key == "last_line")
        {
            return how.Value is true ? text => [text.Number()] : throw how.Not("true");
        }

        string words = how.Text();
        return how.Key == "after" ? text => [text.NumberAfter(words)]
            : how.Blame(() => new Regex(words)).GetGroupNumbers().Length > 1 ? text => [text.Match(words)]
            : throw how.Slip(@"The pattern needs round brackets around the number, as in 'Cd\s*=\s*(\S+)'.");
    }

    private static Func<OutputText, double[]> Column(Section table, Entry column)
    {
        string? name = column.Value is string ? column.Text() : null;
        int index = name is null ? column.Count(0) : 0;
        if ((table["along"] ?? table["at"]) is null)
        {
            return text => name is null ? text.Column(index) : text.Column(name);
        }

        var along = table.Need("along");
        double[] points = table.Need("at").Numbers();
        if (along.Value is string != name is not null)
        {
            throw along.Slip("Give 'along' and 'column' both by name, or both by number.");
        }

        (string? axisName, int axisIndex) = name is null ? (null, along.Count(0)) : (along.Text(), 0);
        return text =>
            name is null ? text.Interpolate(axisIndex, index, points) : text.Interpolate(axisName!, name, points);
    }
}
