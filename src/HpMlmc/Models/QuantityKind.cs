namespace HpMlmc;

/// <summary>The shape of a quantity.</summary>
public enum QuantityKind
{
    /// <summary>One number.</summary>
    Scalar,

    /// <summary>Several numbers with no place of their own.</summary>
    Vector,

    /// <summary>A function of one coordinate, such as a spectrum or a time series.</summary>
    Curve,

    /// <summary>A function of two coordinates.</summary>
    Field,
}
