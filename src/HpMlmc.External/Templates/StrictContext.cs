using System.Collections;
using System.Globalization;
using Scriban;
using Scriban.Parsing;
using Scriban.Runtime;
using Scriban.Syntax;
using static HpMlmc.External.Templates.ValueKinds;

namespace HpMlmc.External.Templates;

/// <summary>
/// Fills the templates of one solve. Where Scriban would write nothing or guess, this is an error.
/// </summary>
internal class StrictContext : TemplateContext
{
    // An error message lists no more names than this.
    private const int MostNamesListed = 30;

    public const string Pi = "pi";

    // Making Scriban's functions anew for each solve would cost more than all the rest of its set-up.
    private static readonly ScriptObject Builtins = GetDefaultBuiltinObject();

    private readonly IReadOnlyDictionary<string, object> _given;
    private readonly ScriptObject _values = [];
    private readonly TemplateFunction _width;

    /// <param name="given">What the templates may name.</param>
    public StrictContext(IReadOnlyDictionary<string, object> given)
        : base(Builtins)
    {
        _given = given;
        _width = new(2, 2, (_, arguments) => Writer.Fields(arguments[0], (int)arguments[1]!));

        // A loop may run over a random field, and a line break in a value must not be indented.
        (StrictVariables, LoopLimit, LimitToString, AutoIndent) = (true, 0, 0, false);
        TryGetVariable = (TemplateContext _, SourceSpan span, ScriptVariable variable, out object? value) =>
        {
            value = variable.Name == Pi ? Math.PI : throw new ScriptRuntimeException(span, Unknown(variable));
            return true;
        };
        PushCulture(CultureInfo.InvariantCulture);
        PushGlobal(_values);
    }

    public ValueWriter Writer { get; } = new();

    private string MayUse =>
        $"It may use {string.Join(", ", _given.Keys.Take(MostNamesListed))}"
        + (_given.Count > MostNamesListed ? " and more" : "");

    public string Fill(Template template, bool isFile)
    {
        // What one template assigns to an input must not change that input in the next.
        foreach ((string name, object value) in _given)
        {
            _values.SetValue(name, Copy(value), readOnly: false);
        }

        Writer.IsFile = isFile;
        return template.Render(this);
    }

    public override object? Evaluate(ScriptNode? scriptNode, bool aliasReturnedFunction)
    {
        try
        {
            return scriptNode is null ? null : Checked(scriptNode, Compute(scriptNode, aliasReturnedFunction));
        }
        catch (Exception fault) when (fault is FormatException or OverflowException)
        {
            throw new ScriptRuntimeException(scriptNode!.Span, fault.Message, fault);
        }
    }

    public override string ObjectToString(object? value, bool nested = false) => Writer.Text(value);

    public override bool ToBool(SourceSpan span, object? value) =>
        IsNumber(value) && ToNumber(value) == 0
            ? throw new ScriptRuntimeException(span, "The number 0 would count as true. Compare it, as in 'n != 0'")
            : base.ToBool(span, value);

    public override int ToInt(SourceSpan span, object? value) => base.ToInt(span, Arithmetic.Counted(value));

    public override object? ToObject(SourceSpan span, object? value, Type destinationType) =>
        value is double && (destinationType == typeof(IEnumerable) || destinationType == typeof(IList))
            ? new ScriptArray { value }
            : base.ToObject(span, value, destinationType);

    protected override IListAccessor? GetListAccessorImpl(object target, Type type) =>
        target is double ? new OneEntry() : base.GetListAccessorImpl(target, type);

    private static object Copy(object value) =>
        value switch
        {
            Array array => array.Clone(),
            ScriptArray list => new ScriptArray(list),
            _ => value,
        };

    // A vector of length 1 comes as a number. A whole one may as well be a count.
    private static object? Looped(object? entries) =>
        !IsNumber(entries) ? entries
        : double.IsInteger(ToNumber(entries))
            ? throw new FormatException("A loop needs a list. Write 'for i in 0..<n' to count, or 'for x in [a]'")
        : new ScriptArray { entries };

    private static ScriptBinaryOperator? OperatorOf(ScriptAssignExpression assignment) =>
        assignment.EqualToken.TokenType switch
        {
            TokenType.PlusEqual => ScriptBinaryOperator.Add,
            TokenType.MinusEqual => ScriptBinaryOperator.Subtract,
            TokenType.AsteriskEqual => ScriptBinaryOperator.Multiply,
            TokenType.DivideEqual => ScriptBinaryOperator.Divide,
            TokenType.DoubleDivideEqual => ScriptBinaryOperator.DivideRound,
            TokenType.PercentEqual => ScriptBinaryOperator.Modulus,
            _ => null,
        };

    private object? Compute(ScriptNode node, bool isAlias)
    {
        switch (node)
        {
            case ScriptExpression when node.Parent is ScriptFunctionCall call && call.Target == node:
                return Function(node);
            case ScriptVariableGlobal { Parent: ScriptExpressionStatement alone } variable
                when ValueUse.IsWritten(alone)
                    && _given.TryGetValue(variable.Name, out object? given)
                    && Entries(given).SequenceEqual(Entries(GetValue(variable))):
                // A setting that is not finite is meant so, unlike a result.
                return Writer.Text(given, mustBeFinite: false);
            case ScriptMemberExpression when TemplateFunction.InMath(node) == Pi:
                return Math.PI;
            case ScriptExpressionStatement statement when ValueUse.IsWritten(statement):
                return base.Evaluate(node, isAlias) is { } value ? ObjectToString(value) : null;
            case ScriptBinaryExpression { Operator: var operation, Left: { } left, Right: { } right }
                when Arithmetic.Calculates(operation) || Arithmetic.Orders(operation):
                bool isAssigned =
                    node.Parent is ScriptAssignExpression { Target: ScriptVariable set } && set.Equals(left);
                return Calculate(node, operation, Operand(left) with { IsAssigned = isAssigned }, Operand(right));
            case ScriptAssignExpression { Target: { } target, Value: { } change } assignment
                when OperatorOf(assignment) is { } operation:
                SetValue(
                    target,
                    Calculate(node, operation, Operand(target) with { IsAssigned = true }, Operand(change))
                );
                return null;
            case ScriptUnaryExpression { Operator: ScriptUnaryOperator.Negate, Right: { } right } minus:
                return Map(Evaluate(right), entry =>
                    ScriptUnaryExpression.Evaluate(this, node.Span, minus.Operator, entry)
                );
            case ScriptMemberExpression { Member.Name: "size", Target: { } target }:
                return base.Evaluate(node, isAlias) ?? (Evaluate(target) is double ? 1 : null);
            case ScriptExpression when node.Parent is ScriptForStatement loop && loop.Iterator == node:
                return Looped(base.Evaluate(node, isAlias));
            default:
                return base.Evaluate(node, isAlias);
        }
    }

    private object? Checked(ScriptNode node, object? value)
    {
        if (
            value is null or EmptyScriptObject
            && node is ScriptExpression
            && ValueUse.IsNeeded(node)
            && !IsProcedure(node)
        )
        {
            throw new FormatException(
                ((node as ScriptNestedExpression)?.Expression ?? node)
                    is ScriptIndexerExpression { Target: not ScriptThisExpression }
                    ? $"'{node}' does not exist. The entries of a list of n count from 0 to n - 1"
                    : $"'{node}' has no value. {MayUse}. Add ?? and a default if it may be missing"
            );
        }

        // An infinite number may still be compared or divided by.
        if (
            value is double number
            && !double.IsFinite(number)
            && (double.IsNaN(number) ? ValueUse.IsNeeded(node) : ValueUse.IsFinal(node))
        )
        {
            ToFinite(number);
        }

        return value;
    }

    private object? Calculate(
        ScriptNode node,
        ScriptBinaryOperator operation,
        Arithmetic.Operand left,
        Arithmetic.Operand right
    )
    {
        try
        {
            return Arithmetic.Apply(this, operation, left, right);
        }
        catch (ScriptRuntimeException fault)
        {
            throw new ScriptRuntimeException(node.Span, fault.OriginalMessage, fault);
        }
    }

    private Arithmetic.Operand Operand(ScriptExpression side) =>
        new(
            Evaluate(side),
            IsLiteral: side is ScriptLiteral or ScriptArrayInitializerExpression,
            IsGiven: side is ScriptVariableGlobal name && _given.ContainsKey(name.Name)
        );

    private object? Function(ScriptNode target)
    {
        var own = target switch
        {
            ScriptVariableGlobal { Name: var name } when _values[name] is ScriptFunction => null,
            ScriptVariableGlobal { Name: TemplateFunction.Width } => _width,
            _ => TemplateFunction.Find(target) ?? TemplateFunction.FindStandIn(target),
        };
        return own
            ?? base.Evaluate(target, aliasReturnedFunction: true) switch
            {
                IScriptCustomFunction function => function,
                null => throw new FormatException(Unknown(target)),
                _ => throw new FormatException(
                    $"'{target}' is no function, but is called. Put an operator between two values, and an index in [ ]"
                ),
            };
    }

    // A function of the template's own may write its text and return nothing.
    private bool IsProcedure(ScriptNode node) =>
        node.Parent is ScriptExpressionStatement
        && ValueUse.Callee(node) is { } callee
        && base.Evaluate(callee, aliasReturnedFunction: true) is ScriptFunction;

    private string Unknown(ScriptNode name) =>
        name.Parent is ScriptFunctionCall call && call.Target == name
            ? $"There is no function '{name}'. There are {string.Join(", ", TemplateFunction.Names)}, and Scriban's. "
                + "A name of several words is written as this['wall height']"
        : TemplateFunction.Find(name) is not null
            ? $"'{name}' is no input or setting. Call the function as in '{name}(a)'. {MayUse}"
        : $"'{name}' is no input or setting. {MayUse}";
}
