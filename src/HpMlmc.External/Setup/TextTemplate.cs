using Scriban;
using Scriban.Syntax;

namespace HpMlmc.External.Setup;

/// <summary>A text with places to fill. It is parsed once, and is thread-safe.</summary>
internal sealed class TextTemplate
{
    private readonly Template? _template;
    private readonly string _origin;

    /// <param name="text">The text.</param>
    /// <param name="origin">Names it in an error, as in "The template 'case.ini'".</param>
    public TextTemplate(string text, string origin)
    {
        (Text, _origin) = (text ?? throw new ArgumentException($"{origin} is null."), origin);
        _template = text.Contains("{{", StringComparison.Ordinal) ? Template.Parse(text) : null;
        if (_template is { HasErrors: true, Messages: [var fault, ..] })
        {
            throw new ArgumentException($"{origin} is wrong in line {fault.Span.Start.Line + 1}: {fault.Message}");
        }
    }

    public string Text { get; }

    /// <exception cref="SolverUnavailableException">It cannot be filled, which is no fault of the sample.</exception>
    public string Fill(TemplateValues values)
    {
        try
        {
            return _template?.Render(values) ?? Text;
        }
        catch (ScriptRuntimeException fault)
        {
            throw new SolverUnavailableException(
                $"{_origin} cannot be filled in line {fault.Span.Start.Line + 1}: "
                    + $"{fault.OriginalMessage.TrimEnd('.')}. It may use {values.Names}.",
                fault
            );
        }
    }
}
