using Scriban;
using Scriban.Parsing;
using Scriban.Runtime;

namespace HpMlmc.External.Templates;

/// <summary>Lets a number be indexed as a vector of length 1, which a sample does not tell from a scalar.</summary>
internal sealed class OneEntry : IListAccessor
{
    public int GetLength(TemplateContext context, SourceSpan span, object target) => 1;

    public object? GetValue(TemplateContext context, SourceSpan span, object target, int index) =>
        index == 0 ? target : null;

    public void SetValue(TemplateContext context, SourceSpan span, object target, int index, object? value) =>
        throw new FormatException("A single number has no entry to set. Assign to its name");
}
