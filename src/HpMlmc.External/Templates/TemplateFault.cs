namespace HpMlmc.External.Templates;

/// <summary>A mistake that shows in a template's text, before it is filled.</summary>
/// <param name="Line">Its line, from 0.</param>
/// <param name="Message">Its cause and the remedy.</param>
internal sealed record TemplateFault(int Line, string Message)
{
    public const string KeepBraces = "If these braces are the file's own, put that text between {%{ and }%}";
}
