using System.Text.RegularExpressions;
using HpMlmc.External;
using HpMlmc.UmBridge;

namespace HpMlmc.Tool.Quantities;

/// <summary>Reads the keys that say where a quantity is found.</summary>
internal static class SourceReader
{
    private const string FormulaKey = "formula";

    private static readonly Dictionary<string, Func<double[], double>> Picks = new()
    {
        ["first"] = values => values[0],
        ["last"] = values => values[^1],
        ["min"] = Enumerable.Min,
        ["max"] = Enumerable.Max,
        ["sum"] = Enumerable.Sum,
        ["mean"] = Enumerable.Average,
    };

    public static Source<ProgramOutput> OfProgram(Section table)
    {
        var how = table.Need("after", "match", "last_line", "column", FormulaKey);
        if (how.Key == FormulaKey)
        {
            return OfFormula<ProgramOutput>(table, how);
        }

        (string? file, string? title) = (table["file"]?.Text(), table["table"]?.Text());
        var read = how.Key == "column" ? Taken(table, Column(table, how)) : Single(how);
        return new(how, output =>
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
            return OfFormula<double[]>(table, how);
        }

        var vector = how.Blame(() => server.Output(how.Key, how.Count(0)));
        int length = vector.GetSpace(0).Length;
        double[] Read(double[] all)
        {
            double[] values = new double[length];
            vector.Evaluate(0, all, values);
            return values;
        }

        return new(how, Taken<double[]>(table, Read), Length: length);
    }

    private static Source<TOutput> OfFormula<TOutput>(Section table, Entry formula) =>
        table["take"] is { } take
            ? throw take.Slip("A formula has no 'take'. Write max(...) or name an entry, as in stress[0].")
            : Source<TOutput>.OfFormula(formula);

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

    /// <summary>Makes one number of several, if the table says how.</summary>
    private static Func<T, double[]> Taken<T>(Section table, Func<T, double[]> read)
    {
        if (table["take"] is not { } take)
        {
            return read;
        }

        var pick = take.Value is string ? take.Choice(Picks) : Row(take.Count(0));
        return output => [pick(read(output))];
    }

    private static Func<double[], double> Row(int row) =>
        values =>
            row < values.Length
                ? values[row]
                : throw new FormatException($"'take' is {row}, but there are only the values 0 to {values.Length - 1}");
}
