namespace HpMlmc;

/// <summary>
/// The root mean square error ε that an estimate may have, in its quantity's norm. By default half goes to sampling and
/// half to the bias. A plain number is an absolute tolerance.
/// </summary>
public sealed record Tolerance
{
    private Tolerance(double value, bool isRelative)
    {
        if (!(value > 0 && double.IsFinite(value)))
        {
            throw new ArgumentException(Invariant($"A tolerance must be a positive, finite number, not {value}."));
        }

        (Value, IsRelative) = (value, isRelative);
    }

    /// <summary>The error allowed, or its ratio to the norm of the mean.</summary>
    public double Value { get; }

    /// <summary>Whether <see cref="Value"/> is a ratio to the norm of the mean.</summary>
    public bool IsRelative { get; }

    /// <inheritdoc cref="Absolute"/>
    public static implicit operator Tolerance(double error) => Absolute(error);

    /// <summary>A tolerance in the unit of the quantity.</summary>
    /// <param name="error">The error allowed: positive and finite.</param>
    public static Tolerance Absolute(double error) => new(error, isRelative: false);

    /// <summary>A tolerance relative to the norm of the mean.</summary>
    /// <param name="fraction">The error allowed, such as 0.01 for 1%.</param>
    public static Tolerance Relative(double fraction) => new(fraction, isRelative: true);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Value}{(IsRelative ? " of the mean" : "")}");
}
