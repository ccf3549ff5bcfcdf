using Scriban.Syntax;

namespace HpMlmc.External.Templates;

/// <summary>
/// Tells where an expression must have a value. Elsewhere a template may ask whether there is one, as in
/// <c>this['gap'] ?? 0</c> or in a condition.
/// </summary>
internal static class ValueUse
{
    /// <summary>Whether it is written, or given to one of the functions that format and calculate.</summary>
    public static bool IsFinal(ScriptNode node) =>
        node.Parent switch
        {
            ScriptExpressionStatement statement => IsWritten(statement),
            ScriptInterpolatedExpression => true,
            ScriptList { Parent: ScriptFunctionCall call } => NeedsValues(call),
            ScriptPipeCall pipe => pipe.From == node
                && NeedsValues(pipe.To is ScriptPipeCall next ? next.From : pipe.To),
            _ => false,
        };

    public static bool IsNeeded(ScriptNode node) =>
        node.Parent switch
        {
            ScriptExpressionStatement => IsFinal(node) && !MayWriteNothing(node),
            ScriptBinaryExpression { Operator: var operation } => Arithmetic.Calculates(operation)
                || Arithmetic.Orders(operation),
            ScriptAssignExpression assignment => assignment.EqualToken.Value != "=",
            ScriptUnaryExpression { Operator: ScriptUnaryOperator.Negate or ScriptUnaryOperator.Plus } => true,
            ScriptForStatement => true,
            ScriptList { Parent: ScriptArrayInitializerExpression } => !IsNothing(node),
            _ => IsFinal(node),
        };

    /// <summary>Whether its value goes into the text, unlike that of <c>f(x) = 2 * x</c>.</summary>
    public static bool IsWritten(ScriptExpressionStatement statement) =>
        statement is { CanOutput: true, Parent: not ScriptFunction };

    /// <summary>What a call, or the last call of a pipe, names.</summary>
    public static ScriptNode? Callee(ScriptNode? node) =>
        node switch
        {
            ScriptPipeCall pipe => Callee(pipe.To),
            ScriptFunctionCall call => call.Target,
            _ => node as ScriptVariable,
        };

    private static bool NeedsValues(ScriptNode? call) =>
        Callee(call) switch
        {
            ScriptMemberExpression { Target: ScriptVariable { Name: "object" }, Member.Name: var name } => name
                == "format",
            ScriptMemberExpression
            {
                Target: ScriptVariable { Name: "string" },
                Member.Name: "empty" or "whitespace"
            } => false,
            ScriptMemberExpression { Target: ScriptVariable { Name: "math" }, Member.Name: "is_number" } => false,
            ScriptMemberExpression { Target: ScriptVariable { Name: "math" or "array" or "string" } } => true,
            ScriptVariable { Name: var name } => TemplateFunction.Names.Contains(name),
            _ => false,
        };

    // Only where the template itself says so, as in "level > 0 ? 'restart' : null".
    private static bool MayWriteNothing(ScriptNode? node) =>
        node switch
        {
            ScriptConditionalExpression choice => new[] { choice.ThenValue, choice.ElseValue }.Any(branch =>
                IsNothing(branch) || MayWriteNothing(branch)
            ),
            ScriptNestedExpression brackets => MayWriteNothing(brackets.Expression),
            ScriptBinaryExpression { Operator: ScriptBinaryOperator.NotEmptyCoalescing } => true,
            _ => node is ScriptVariable { Name: "$" or "$$" } or ScriptAnonymousFunction,
        };

    private static bool IsNothing(ScriptNode? node) =>
        node is ScriptLiteral { Value: null } or ScriptVariable { Name: "empty" };
}
