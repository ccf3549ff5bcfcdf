namespace HpMlmc.Galerkin.Simd;

/// <summary>
/// One number per SIMD lane, as a node of a formula. Arithmetic on it computes nothing: it records the formula, which
/// <see cref="Kernel"/> compiles for a vector format. Terms with a constant 0 or 1 vanish here, so the general formulas
/// become those of a Cartesian cell or an inviscid gas when they are given such constants.
/// </summary>
internal sealed class Lanes(Operation operation, params Lanes[] inputs)
{
    public Operation Operation { get; } = operation;

    public Lanes[] Inputs { get; } = inputs;

    /// <summary>The value of a constant.</summary>
    public double Value { get; private init; }

    /// <summary>Where a load reads or a store writes.</summary>
    public Place Place { get; init; }

    private bool IsConstant => Operation == Operation.Constant;

    // Signs move outwards until a sum absorbs them, so that they cost no instruction.
    private Lanes? Negated =>
        Operation == Operation.Negate ? Inputs[0]
        : IsConstant && Value < 0 ? -Value
        : (Lanes?)null;

    public static implicit operator Lanes(double value) => new(Operation.Constant) { Value = value };

    public static Lanes operator -(Lanes a) => a.IsConstant ? 0 - a.Value : a.Negated ?? new(Operation.Negate, a);

    public static Lanes operator -(Lanes a, Lanes b) => a + -b;

    public static Lanes operator +(Lanes a, Lanes b)
    {
        if (a.IsConstant && b.IsConstant)
        {
            return a.Value + b.Value;
        }

        if (a.Is(0) || b.Is(0))
        {
            return a.Is(0) ? b : a;
        }

        return (a.Negated, b.Negated) switch
        {
            ({ } x, { } y) => -(x + y),
            ({ } x, null) => new(Operation.Subtract, b, x),
            (null, { } y) => new(Operation.Subtract, a, y),
            _ => new(Operation.Add, a, b),
        };
    }

    public static Lanes operator *(Lanes a, Lanes b)
    {
        if ((a.IsConstant && b.IsConstant) || a.Is(0) || b.Is(0))
        {
            return a.Value * b.Value;
        }

        if (a.Is(1) || b.Is(1))
        {
            return a.Is(1) ? b : a;
        }

        return a.Negated is { } x ? -(x * b)
            : b.Negated is { } y ? -(a * y)
            : new(Operation.Multiply, a, b);
    }

    public static Lanes operator /(Lanes a, Lanes b) => b.IsConstant ? a * (1 / b.Value) : new(Operation.Divide, a, b);

    /// <summary>A condition for <see cref="Where"/>.</summary>
    public static Lanes operator <(Lanes a, Lanes b) => new(Operation.LessThan, a, b);

    public static Lanes operator >(Lanes a, Lanes b) => b < a;

    public static Lanes Where(Lanes condition, Lanes then, Lanes otherwise) =>
        new(Operation.Select, condition, then, otherwise);

    public static Lanes Abs(Lanes a) => new(Operation.Abs, a.Negated ?? a);

    public static Lanes Sqrt(Lanes a) => new(Operation.Sqrt, a);

    /// <summary>A power of a positive number.</summary>
    public static Lanes Pow(Lanes a, Lanes exponent) => new(Operation.Pow, a, exponent);

    /// <summary>The smaller one. What a NaN gives depends on the processor.</summary>
    public static Lanes Min(Lanes a, Lanes b) => new(Operation.Min, a, b);

    /// <summary>The larger one. What a NaN gives depends on the processor.</summary>
    public static Lanes Max(Lanes a, Lanes b) => new(Operation.Max, a, b);

    /// <summary>Rearranges the lanes. <see cref="Numbers.SetSource"/> writes the indices.</summary>
    public static Lanes Permute(Lanes a, Lanes indices) => new(Operation.Permute, a, indices);

    private bool Is(double value) => IsConstant && Value == value;
}
