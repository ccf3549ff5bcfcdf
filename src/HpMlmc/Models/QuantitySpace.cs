using System.Collections.Immutable;
using System.Numerics.Tensors;
using System.Text.Json.Serialization;

namespace HpMlmc;

/// <summary>Where a quantity's values lie, and the weights w of its norm ‖v‖² = Σ wᵢ·vᵢ².</summary>
public sealed class QuantitySpace
{
    /// <summary>The most values that all quantities of a run may have together on one level.</summary>
    internal const int MaxLength = 1 << 24;

    [JsonConstructor]
    internal QuantitySpace(
        QuantityKind kind,
        ImmutableArray<double> weights,
        ImmutableArray<double> x1,
        ImmutableArray<double> x2,
        ImmutableArray<double> cells,
        string? axis
    ) => (Kind, Weights, X1, X2, Cells, Axis) = (kind, weights, x1, x2, cells, axis);

    /// <summary>The space of one number, with weight 1.</summary>
    public static QuantitySpace Scalar { get; } = new(QuantityKind.Scalar, [1], [], [], [], null);

    /// <summary>The shape.</summary>
    public QuantityKind Kind { get; }

    /// <summary>The number of values.</summary>
    [JsonIgnore]
    public int Length => Weights.Length;

    /// <summary>The weight of each value in the norm.</summary>
    public ImmutableArray<double> Weights { get; }

    /// <summary>The first coordinate of each value of a curve or a field. Otherwise it is empty.</summary>
    public ImmutableArray<double> X1 { get; }

    /// <summary>The second coordinate of each value of a field. Otherwise it is empty.</summary>
    public ImmutableArray<double> X2 { get; }

    /// <summary>
    /// The quadrilateral that each value of a field stands for in a map: eight numbers a value, (x₁, x₂) of its corners
    /// in turn. It is empty where none were given.
    /// </summary>
    public ImmutableArray<double> Cells { get; }

    /// <summary>The name of a curve's coordinate, such as "frequency". Otherwise it is null.</summary>
    public string? Axis { get; }

    /// <summary>Whether the values were declared never to be negative.</summary>
    [JsonInclude]
    internal bool IsNonNegative { get; init; }

    /// <summary>A vector in the Euclidean norm.</summary>
    /// <param name="length">The number of entries.</param>
    public static QuantitySpace Vector(int length)
    {
        CheckLength(length, nameof(length));
        return Vector(Enumerable.Repeat(1.0, length).ToArray());
    }

    /// <summary>A vector in a weighted norm.</summary>
    /// <param name="weights">The weight of each entry.</param>
    public static QuantitySpace Vector(ReadOnlySpan<double> weights) =>
        new(QuantityKind.Vector, CheckWeights(weights), [], [], [], null);

    /// <summary>A function of one coordinate.</summary>
    /// <param name="axis">The name of the coordinate.</param>
    /// <param name="coordinates">Where each value lies.</param>
    /// <param name="weights">Their quadrature weights.</param>
    public static QuantitySpace Curve(string axis, ReadOnlySpan<double> coordinates, ReadOnlySpan<double> weights)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(axis);
        return new(
            QuantityKind.Curve,
            CheckWeights(weights),
            Check(coordinates, weights.Length, nameof(coordinates)),
            [],
            [],
            axis
        );
    }

    /// <summary>A function of two coordinates.</summary>
    /// <param name="x1">The first coordinate of each value.</param>
    /// <param name="x2">The second coordinate of each value.</param>
    /// <param name="weights">Their quadrature weights, which sum to the area.</param>
    /// <param name="cells">Nothing, or the quadrilaterals described at <see cref="Cells"/>.</param>
    public static QuantitySpace Field(
        ReadOnlySpan<double> x1,
        ReadOnlySpan<double> x2,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> cells = default
    ) =>
        new(
            QuantityKind.Field,
            CheckWeights(weights),
            Check(x1, weights.Length, nameof(x1)),
            Check(x2, weights.Length, nameof(x2)),
            cells.IsEmpty ? [] : Check(cells, 8 * weights.Length, nameof(cells)),
            null
        );

    /// <summary>
    /// The same space, for values that cannot be negative, such as a spectrum. A report then stops the band around
    /// their mean at zero. The estimate itself does not change.
    /// </summary>
    public QuantitySpace AsNonNegative() => new(Kind, Weights, X1, X2, Cells, Axis) { IsNonNegative = true };

    /// <summary>The norm √(Σ wᵢ·vᵢ²).</summary>
    /// <param name="values">One number for each value of the space.</param>
    public double Norm(ReadOnlySpan<double> values)
    {
        if (values.Length != Length)
        {
            throw new ArgumentException($"The space has {Length} values, not {values.Length}.", nameof(values));
        }

        var weights = Weights.AsSpan();
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += weights[i] * values[i] * values[i];
        }

        return Math.Sqrt(sum);
    }

    private static void CheckLength(int length, string name)
    {
        if (length is < 1 or > MaxLength)
        {
            throw new ArgumentException($"A quantity has 1 to {MaxLength} values, not {length}.", name);
        }
    }

    private static ImmutableArray<double> CheckWeights(ReadOnlySpan<double> weights)
    {
        CheckLength(weights.Length, nameof(weights));
        var copy = Check(weights, weights.Length, nameof(weights));
        return TensorPrimitives.Min(weights) >= 0 && TensorPrimitives.Max(weights) > 0
            ? copy
            : throw new ArgumentException(
                "No weight may be negative, and at least one must be positive.",
                nameof(weights)
            );
    }

    private static ImmutableArray<double> Check(ReadOnlySpan<double> values, int length, string name)
    {
        if (values.Length != length)
        {
            throw new ArgumentException($"The weights call for {length} numbers, not {values.Length}.", name);
        }

        return TensorPrimitives.IsFiniteAll(values)
            ? [.. values]
            : throw new ArgumentException("Every number must be finite.", name);
    }
}
