using Scriban;
using Scriban.Syntax;

namespace HpMlmc.External.Templates;

/// <summary>A text with places to fill. It is parsed once, and is thread-safe.</summary>
internal sealed class TextTemplate
{
    // So much of a line is quoted in an error.
    private const int MostQuoted = 80;

    private const string ParserRemedy = "Correct the formula, and close each '{{'. " + TemplateFault.KeepBraces;

    private readonly Template? _template;
    private readonly string _origin;
    private readonly bool _isFile;

    /// <param name="text">The text.</param>
    /// <param name="origin">Names it in an error, as in "The template 'case.ini'".</param>
    /// <param name="isFile">Whether it is a file's, whose numbers are kept short.</param>
    public TextTemplate(string text, string origin, bool isFile = false)
    {
        (Text, _origin, _isFile) = (text ?? throw new ArgumentException($"{origin} is null."), origin, isFile);
        if (!text.Contains("{{", StringComparison.Ordinal))
        {
            return;
        }

        _template = Template.Parse(Notation.ToScriban(text));
        if (Faults(_template).FirstOrDefault() is { } fault)
        {
            throw new ArgumentException($"{origin} is wrong in line {Describe(fault.Line, fault.Message)}");
        }

        MostLoss = SyntaxCheck
            .Nodes(_template.Page!)
            .Max(node => SyntaxCheck.Columns(node) is { } columns ? NumberForm.MostLoss(columns) : 0);
    }

    public string Text { get; }

    /// <summary>The largest relative error that its fixed fields can give a number. It is 0 if it has none.</summary>
    public double MostLoss { get; }

    /// <exception cref="SolverUnavailableException">It cannot be filled, which is no fault of the sample.</exception>
    public string Fill(StrictContext values)
    {
        try
        {
            return _template is null ? Text : values.Fill(_template, _isFile);
        }
        catch (ScriptRuntimeException fault)
        {
            throw new SolverUnavailableException(
                $"{_origin} cannot be filled in line {Describe(fault.Span.Start.Line, fault.OriginalMessage)}",
                fault
            );
        }
    }

    private IEnumerable<TemplateFault> Faults(Template template)
    {
        // Scriban takes this character for the end of the text.
        if (Text.IndexOf('\0') is >= 0 and var at)
        {
            return [new(Text.AsSpan(0, at).Count('\n'), "it has a zero byte. Save it as plain text, in UTF-8")];
        }

        return template is { HasErrors: true, Messages: [var fault, ..] }
            ? [new(fault.Span.Start.Line, $"{fault.Message.TrimEnd('.')}. {ParserRemedy}")]
            : BraceCheck.Faults(Text, Notation.Tokens(Text)).Concat(SyntaxCheck.Faults(template.Page!));
    }

    private string Describe(int line, string fault)
    {
        // The end of the text has no line of its own.
        string[] lines = Text.TrimEnd().Split('\n');
        line = line >= 0 && line < lines.Length ? line : lines.Length - 1;
        string quoted = lines[line].Trim();
        quoted = quoted.Length > MostQuoted ? $"{quoted[..MostQuoted]}..." : quoted;
        return $"{line + 1}{(_isFile ? $", '{quoted}'" : "")}: {fault.TrimEnd('.')}.";
    }
}
