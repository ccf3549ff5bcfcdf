namespace HpMlmc.Galerkin.Simd;

/// <summary>What makes a <see cref="Lanes"/> value. Each is one vector instruction, or nearly.</summary>
internal enum Operation
{
    Constant,
    Load,
    Store,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Abs,
    Sqrt,
    Pow,
    Min,
    Max,
    LessThan,
    Select,
    Permute,

    /// <summary>a·b + c</summary>
    MultiplyAdd,

    /// <summary>a·b − c</summary>
    MultiplySubtract,

    /// <summary>c − a·b</summary>
    MultiplyAddNegated,
}
