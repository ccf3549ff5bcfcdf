using HpMlmc.External.Setup;
using HpMlmc.External.Templates;
using HpMlmc.Statistics;
using Scriban;
using Scriban.Runtime;
using Scriban.Syntax;

namespace HpMlmc.External;

/// <summary>A formula in a text, written as between the braces of a template. It is thread-safe.</summary>
/// <example>
/// <code>
/// var sag = new Formula("load * length^3 / (3 * stiffness)");
/// var input = new InputSample(("load", 2), ("stiffness", 9));
/// double value = sag.Evaluate(input, new Dictionary&lt;string, object> { ["length"] = 3 })[0];
/// </code>
/// </example>
public sealed class Formula
{
    private readonly string _text;
    private readonly Template _template;

    /// <summary>Reads a formula.</summary>
    /// <param name="text">One expression, without braces.</param>
    /// <exception cref="ArgumentException">It is no formula.</exception>
    public Formula(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        _text = text.ReplaceLineEndings(" ").Trim();

        // The brackets allow only one expression. The digits of several would run together.
        _template = Template.Parse(Notation.ToScriban("{{ (" + _text + ") }}"));
        string? fault =
            _text.AsSpan().ContainsAny('{', '}') ? "Write it without braces"
            : _template.HasErrors ? "Look for a missing operator or bracket"
            : SyntaxCheck.Faults(_template.Page!).FirstOrDefault()?.Message;
        Names = fault is null
            ? [.. SyntaxCheck.Nodes(_template.Page!).Select(ValueName).OfType<string>().Distinct()]
            : throw new ArgumentException($"The formula '{_text}' is wrong. {fault.TrimEnd('.')}.");
    }

    /// <summary>The names that it needs a value for.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Computes it.</summary>
    /// <param name="input">The inputs that it may name.</param>
    /// <param name="values">Further numbers, or lists of numbers, that it may name.</param>
    /// <returns>Its number, or the entries of its list. A comparison gives 1 or 0.</returns>
    /// <exception cref="FormatException">A name has no value, or the result is not a finite number.</exception>
    public double[] Evaluate(InputSample input, IEnumerable<KeyValuePair<string, object>> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        try
        {
            string text = new TemplateValues(values.Select(AsScriptValue), input).Fill(_template, isFile: false);
            return [.. text.Split(' ').Select(ToNumber)];
        }
        catch (ScriptRuntimeException fault)
        {
            throw new FormatException($"The formula '{_text}' fails. {fault.OriginalMessage.TrimEnd('.')}.", fault);
        }
    }

    /// <inheritdoc/>
    public override string ToString() => _text;

    private static double ToNumber(string word) =>
        bool.TryParse(word, out bool truth) ? Convert.ToDouble(truth) : OutputText.ParseNumber(word);

    private static string? ValueName(ScriptNode node) =>
        node is ScriptVariableGlobal { Parent: not ScriptMemberExpression, Name: not StrictContext.Pi and var name }
        && (TemplateFunction.Find(node) is null || !IsCalled(node))
            ? name
            : null;

    private static bool IsCalled(ScriptNode name) =>
        (name.Parent is ScriptFunctionCall call && call.Target == name)
        || (name.Parent is ScriptPipeCall pipe && pipe.To == name);

    // Only the templates' own kind of list says which entries it has when another is asked for.
    private static KeyValuePair<string, object> AsScriptValue(KeyValuePair<string, object> named) =>
        ValueKinds.AsList(named.Value) is { } list ? new(named.Key, new ScriptArray(list)) : named;
}
