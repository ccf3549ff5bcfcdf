using System.Collections;
using System.Globalization;
using Scriban.Runtime;
using static HpMlmc.External.Templates.ValueKinds;

namespace HpMlmc.External.Templates;

/// <summary>Turns the values of one solve into text, and notes what its fixed fields lose.</summary>
internal sealed class ValueWriter
{
    /// <summary>Whether the text goes into a file, whose numbers are kept short.</summary>
    public bool IsFile { get; set; }

    /// <summary>The largest relative error that a fixed field has given a number so far.</summary>
    public double Loss { get; private set; }

    /// <summary>A list has spaces between its entries.</summary>
    /// <exception cref="FormatException">No program could read it.</exception>
    public string Text(object? value, bool mustBeFinite = true) =>
        value switch
        {
            string text => text,
            bool truth => truth ? "true" : "false",
            IFormattable number when IsNumber(value) => Numeral(number, mustBeFinite),
            _ when AsList(value) is { } list => list.Contains(null)
                ? throw new FormatException("An entry of the list has no value. Set every entry from 0 on")
                : string.Join(' ', list.Select(entry => Text(entry, mustBeFinite))),
            IScriptCustomFunction or IScriptObject or IDictionary when value is not EmptyScriptObject =>
                throw new FormatException("A function or an object has no text. Call it, or name one of its values"),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>A field for a number, or one after another for the entries of a list.</summary>
    public string Fields(object? values, int columns) =>
        string.Concat(Entries(values).Select(entry => Field(ToFinite(entry), columns)));

    private string Numeral(IFormattable number, bool mustBeFinite)
    {
        if (mustBeFinite)
        {
            ToFinite(number);
        }

        return IsFile ? NumberForm.Short(number) : NumberForm.Exact(number);
    }

    private string Field(double value, int columns)
    {
        string text = NumberForm.InField(value, columns);
        Loss = Math.Max(Loss, value == 0 ? 0 : Math.Abs(NumberForm.Read(text) / value - 1));
        return text;
    }
}
