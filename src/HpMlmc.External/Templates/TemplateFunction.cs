using MathNet.Numerics;
using Scriban;
using Scriban.Functions;
using Scriban.Runtime;
using Scriban.Syntax;
using static HpMlmc.External.Templates.ValueKinds;

namespace HpMlmc.External.Templates;

/// <summary>
/// A function that templates have beside Scriban's. It is looked up only where it is called, so that an input or a
/// setting may have the same name.
/// </summary>
internal sealed class TemplateFunction(int least, int most, Func<TemplateContext, ScriptArray, object?> body)
    : IScriptCustomFunction
{
    /// <summary>The name of the function that writes a fixed field, which belongs to one solve's context.</summary>
    public const string Width = "width";

    /// <summary>The name of the function that <c>a^b</c> stands for.</summary>
    public const string Power = "pow";

    private static readonly MathFunctions ScribansMath = [];

    private static readonly Dictionary<string, TemplateFunction> Usual = new(StringComparer.OrdinalIgnoreCase)
    {
        ["sqrt"] = OfOne(Math.Sqrt),
        ["cbrt"] = OfOne(Math.Cbrt),
        [Power] = OfTwo(Math.Pow),
        ["exp"] = OfOne(Math.Exp),
        ["log"] = OfOne(Math.Log),
        ["ln"] = OfOne(Math.Log),
        ["log10"] = OfOne(Math.Log10),
        ["log2"] = OfOne(Math.Log2),
        ["sin"] = OfOne(Math.Sin),
        ["cos"] = OfOne(Math.Cos),
        ["tan"] = OfOne(Math.Tan),
        ["asin"] = OfOne(Math.Asin),
        ["acos"] = OfOne(Math.Acos),
        ["atan"] = OfOne(Math.Atan),
        ["atan2"] = OfTwo(Math.Atan2),
        ["sinh"] = OfOne(Math.Sinh),
        ["cosh"] = OfOne(Math.Cosh),
        ["tanh"] = OfOne(Math.Tanh),
        ["asinh"] = OfOne(Math.Asinh),
        ["acosh"] = OfOne(Math.Acosh),
        ["atanh"] = OfOne(Math.Atanh),
        ["erf"] = OfOne(SpecialFunctions.Erf),
        ["erfc"] = OfOne(SpecialFunctions.Erfc),
        ["radians"] = OfOne(double.DegreesToRadians),
        ["degrees"] = OfOne(double.RadiansToDegrees),
        ["hypot"] = OfTwo(double.Hypot),
        ["abs"] = OfOne(Math.Abs),
        ["sign"] = OfOne(x => Math.Sign(x)),
        ["floor"] = Rounding(Math.Floor),
        ["ceil"] = Rounding(Math.Ceiling),
        ["trunc"] = Rounding(Math.Truncate),
        ["round"] = new(1, 2, (context, given) =>
            Round(given[0], given is [_, var places] ? context.ToInt(context.CurrentSpan, places) : 0)
        ),
        ["min"] = OfMany(Enumerable.Min),
        ["max"] = OfMany(Enumerable.Max),
        ["sum"] = OfMany(Enumerable.Sum),
        ["mean"] = OfMany(Enumerable.Average),
    };

    // These of Scriban's are operators by another name, with the same pitfalls.
    private static readonly Dictionary<string, TemplateFunction> Operators = new()
    {
        ["plus"] = Of(ScriptBinaryOperator.Add),
        ["minus"] = Of(ScriptBinaryOperator.Subtract),
        ["times"] = Of(ScriptBinaryOperator.Multiply),
        ["modulo"] = Of(ScriptBinaryOperator.Modulus),
        ["divided_by"] = new(2, 2, (_, given) => Map(given[0], entry => Arithmetic.DividedBy(entry, given[1]))),
    };

    public static IEnumerable<string> Names => Usual.Keys.Append(Width);

    public int RequiredParameterCount => 0;

    public int ParameterCount => 0;

    public ScriptVarParamKind VarParamKind => ScriptVarParamKind.Direct;

    public Type ReturnType => typeof(object);

    /// <summary>A usual function, such as <c>cos</c> or <c>math.cos</c>, unless Scriban has it.</summary>
    public static TemplateFunction? Find(ScriptNode? name) =>
        name is ScriptVariableGlobal plain ? Usual.GetValueOrDefault(plain.Name)
        : InMath(name) is { } member && !ScribansMath.ContainsKey(member) ? Usual.GetValueOrDefault(member)
        : null;

    /// <summary>What stands in for the function of Scriban's that has this name.</summary>
    public static TemplateFunction? FindStandIn(ScriptNode name) =>
        InMath(name) is { } member ? Operators.GetValueOrDefault(member) : null;

    /// <summary>The member of <c>math</c> that this names, if it names one.</summary>
    public static string? InMath(ScriptNode? name) =>
        name is ScriptMemberExpression { Target: ScriptVariableGlobal { Name: "math" }, Member.Name: var member }
            ? member
            : null;

    public ScriptParameterInfo GetParameterInfo(int index) => new(typeof(object), "value");

    public object? Invoke(
        TemplateContext context,
        ScriptNode? caller,
        ScriptArray arguments,
        ScriptBlockStatement? block
    ) =>
        arguments.Count >= least && arguments.Count <= most
            ? body(context, arguments)
            : throw new FormatException(
                $"'{caller}' has {arguments.Count} arguments. Give it {(arguments.Count < least ? least : most)}"
            );

    public ValueTask<object?> InvokeAsync(
        TemplateContext context,
        ScriptNode? caller,
        ScriptArray arguments,
        ScriptBlockStatement? block
    ) => new(Invoke(context, caller, arguments, block));

    private static TemplateFunction OfOne(Func<double, double> function) =>
        new(1, 1, (_, given) => Map(given[0], x => function(ToNumber(x))));

    private static TemplateFunction Rounding(Func<double, double> function) =>
        new(1, 1, (_, given) => Map(given[0], x => Arithmetic.Whole(function(ToNumber(x)))));

    private static TemplateFunction OfTwo(Func<double, double, double> function) =>
        new(2, 2, (_, given) =>
            AsList(given[0]) is null
                ? Map(given[1], y => function(ToNumber(given[0]), ToNumber(y)))
                : Map(given[0], x => function(ToNumber(x), ToNumber(given[1])))
        );

    // A list beside other arguments, as in max(field, 0), could mean one number or one for each entry.
    private static TemplateFunction OfMany(Func<IEnumerable<double>, double> function) =>
        new(1, int.MaxValue, (_, given) => function((given is [var only] ? Entries(only) : given).Select(ToNumber)));

    private static TemplateFunction Of(ScriptBinaryOperator operation) =>
        new(2, 2, (context, given) => Arithmetic.Apply(context, operation, new(given[0]), new(given[1])));

    private static object? Round(object? value, int places) =>
        Map(value, x => Arithmetic.Whole(Math.Round(ToNumber(x), places, MidpointRounding.AwayFromZero)));
}
