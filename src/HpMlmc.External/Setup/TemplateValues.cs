using System.Collections;
using System.Globalization;
using HpMlmc.Statistics;
using Scriban;
using Scriban.Runtime;

namespace HpMlmc.External.Setup;

/// <summary>
/// What the templates of one solve may name, and how it is written: in full precision, in any culture the same.
/// </summary>
internal sealed class TemplateValues : TemplateContext
{
    // An error message lists no more names than this.
    private const int MostNamesListed = 30;

    // Making Scriban's functions anew for each solve would cost more than all the rest of its set-up.
    private static readonly ScriptObject Functions = GetDefaultBuiltinObject();

    private readonly ScriptObject _values = [];

    public TemplateValues(
        IEnumerable<KeyValuePair<string, object>> settings,
        InputSample input,
        params (string Name, object Value)[] facts
    )
        : base(Functions)
    {
        // A loop may run over a random field, and a line break in a value must not be indented.
        (StrictVariables, LoopLimit, LimitToString, AutoIndent) = (true, 0, 0, false);
        PushCulture(CultureInfo.InvariantCulture);
        foreach ((string name, object value) in settings)
        {
            _values[name] = value;
        }

        foreach (string name in input.Names)
        {
            var values = input.Vector(name);
            _values[name] =
                _values.ContainsKey(name)
                    ? throw new SolverUnavailableException($"'{name}' names both an input and a setting. Rename one.")
                : values.Length == 1 ? values[0]
                : new ScriptArray(values.ToArray());
        }

        // The user's own names come first.
        foreach ((string name, object value) in facts.Where(fact => !_values.ContainsKey(fact.Name)))
        {
            _values[name] = value;
        }

        PushGlobal(_values);
    }

    public string Names =>
        string.Join(", ", _values.Keys.Take(MostNamesListed)) + (_values.Count > MostNamesListed ? " and more" : "");

    /// <summary>The shortest text that reads back as the same number. A list has spaces between its entries.</summary>
    public static string Format(object? value) =>
        value switch
        {
            string text => text,
            bool truth => truth ? "true" : "false",
            IEnumerable list => string.Join(' ', list.Cast<object?>().Select(Format)),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    public override string ObjectToString(object? value, bool nested = false) => Format(value);
}
