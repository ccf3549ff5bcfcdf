using System.Text.RegularExpressions;
using Scriban.Syntax;

namespace HpMlmc.External.Templates;

/// <summary>Finds the expressions that Scriban would accept, and read otherwise than they are meant.</summary>
internal static partial class SyntaxCheck
{
    public static IEnumerable<ScriptNode> Nodes(ScriptNode root)
    {
        Stack<ScriptNode> waiting = new([root]);
        while (waiting.TryPop(out var node))
        {
            yield return node;
            foreach (var child in node.Children.OfType<ScriptNode>().Reverse())
            {
                waiting.Push(child);
            }
        }
    }

    public static IEnumerable<TemplateFault> Faults(ScriptNode root) =>
        Nodes(root)
            .SelectMany(node =>
                node is ScriptBlockStatement block ? BrokenSums(block)
                : Fault(node) is { } fault ? [new(node.Span.Start.Line, fault)]
                : []
            );

    /// <summary>The columns of the field that this node writes, if it writes one.</summary>
    public static int? Columns(ScriptNode? node) =>
        IsField(node) && node is ScriptFunctionCall { Arguments: [.., ScriptLiteral { Value: int columns }] }
            ? columns
            : null;

    private static bool IsField(ScriptNode? node) =>
        node is ScriptFunctionCall { Target: ScriptVariableGlobal { Name: TemplateFunction.Width } };

    private static string? Fault(ScriptNode node) =>
        node switch
        {
            ScriptLiteral { Value: decimal } =>
                "the letter m after a number is not milli. Write the number with an exponent, as in 1.5e-3",
            ScriptNamedArgument { Parent: not ScriptList } =>
                "a colon gives no format. Write 'a | width 10' for a field of 10 columns",
            ScriptBinaryExpression { Left: ScriptBinaryExpression inner } outer
                when Arithmetic.Orders(outer.Operator) && Arithmetic.Orders(inner.Operator) =>
                "comparisons cannot be chained. Write '0 < a && a < 1'",
            ScriptBinaryExpression { Parent: ScriptBinaryExpression outer } range
                when Arithmetic.Counts(range.Operator) && Arithmetic.Calculates(outer.Operator) =>
                $"'{outer.Operator.ToText()}' would apply to the whole range. Put its end in brackets, as in "
                    + "'0..(n - 1)'",
            ScriptIncrementDecrementExpression
            {
                Operator: ScriptUnaryOperator.Decrement,
                Right: ScriptVariableGlobal name
            } when !IsAssigned(name) => "'--' subtracts 1. Write 'a - 1', or '-(-a)' for two signs",
            ScriptFunctionCall { Target: var name, ExplicitCall: false, Arguments: [.., var last] }
                when HasOperator(last) && TemplateFunction.Find(name) is not null && !IsDefined(name) =>
                $"{name} would apply to all that follows it. Write '{name}(a)', with no space before the bracket",
            ScriptFunctionCall { Target: ScriptMemberExpression { Member.Name: "format" }, Arguments: var arguments }
                when arguments.Any(one => one is ScriptLiteral format && ForeignFormat().IsMatch($"{format.Value}")) =>
                "this is no format of .NET. Use one such as 'E6', or write 'a | width 10'",
            ScriptConditionalExpression { ThenValue: not ScriptPipeCall, ElseValue: ScriptPipeCall pipe }
                when IsField(pipe.To) => "the width would hold only after the colon. Write '(c ? a : b) | width 10'",
            ScriptFunctionCall { Target: var name }
                when IsField(node)
                    && Columns(node) is not (>= NumberForm.LeastColumns and <= NumberForm.MostColumns)
                    && !IsDefined(name) =>
                $"width needs its columns as a number from {NumberForm.LeastColumns} to {NumberForm.MostColumns}. "
                    + "Write 'a | width 10'",
            _ => null,
        };

    private static bool HasOperator(ScriptNode argument) =>
        argument is ScriptBinaryExpression
        || (argument is ScriptFunctionCall call && TemplateFunction.InMath(call.Target) == TemplateFunction.Power);

    // A counter of the template's own may count down.
    private static bool IsAssigned(ScriptVariable name) =>
        Nodes(Root(name))
            .Any(node => node is ScriptAssignExpression { Target: ScriptVariable set } && set.Equals(name));

    // A function of the template's own is called as Scriban says, whatever its name.
    private static bool IsDefined(ScriptNode? name) =>
        name is ScriptVariable called
        && Nodes(Root(called))
            .Any(node => node is ScriptFunction { NameOrDoToken: ScriptVariable own } && own.Equals(called));

    private static ScriptNode Root(ScriptNode node) => node.Parent is { } parent ? Root(parent) : node;

    private static IEnumerable<TemplateFault> BrokenSums(ScriptBlockStatement block) =>
        from pair in block.Statements.Zip(block.Statements.Skip(1))
        where Continues(pair.First, pair.Second)
        select new TemplateFault(
            pair.First.Span.Start.Line,
            "the next line starts with a sign, and would be written by itself. Keep a sum on one line"
        );

    private static bool Continues(ScriptStatement before, ScriptStatement after)
    {
        var first = (after as ScriptExpressionStatement)?.Expression;
        while (first is ScriptBinaryExpression or ScriptPipeCall)
        {
            first = first is ScriptBinaryExpression sum ? sum.Left : ((ScriptPipeCall)first).From;
        }

        // After an assignment, a minus that touches its operand is a sign.
        return before is ScriptExpressionStatement
            && before.Span.Start.Line < after.Span.Start.Line
            && first
                is ScriptUnaryExpression { Operator: ScriptUnaryOperator.Plus or ScriptUnaryOperator.Negate } signed
            && (
                before.CanOutput
                || signed.Operator == ScriptUnaryOperator.Plus
                || signed.Right?.Span.Start.Offset > after.Span.Start.Offset + 1
            );
    }

    // Such as %.3f, {0:F3}, 10.3, 10.3e or F10.3, whose characters .NET would copy into the number.
    [GeneratedRegex(
        @"^(%.*[a-z]|\{.*\}|[0-9.]*[1-9][0-9.]*|[0-9]*\.[0-9]+[efg]|(1p)?(e[sn]?|[dfg])[0-9]+\.[0-9]+)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ForeignFormat();
}
