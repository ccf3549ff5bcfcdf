namespace HpMlmc.Models;

/// <summary>A quantity and its tolerance, without the type of the solution.</summary>
internal abstract class ModelQuantity(string name, Tolerance? tolerance)
{
    private bool? _isScalar;

    public string Name => name;

    public Tolerance? Tolerance => tolerance;

    public bool IsScalar => _isScalar ??= GetSpace(0).Kind == QuantityKind.Scalar;

    public static ModelQuantity<TSolution>[] Of<TSolution>(Quantities<TSolution> quantities)
    {
        ArgumentNullException.ThrowIfNull(quantities);
        return [.. quantities.Entries.Select(entry => new ModelQuantity<TSolution>(entry.Quantity, entry.Tolerance))];
    }

    public static void Evaluate<TSolution>(
        ModelQuantity<TSolution>[] quantities,
        LevelLayout layout,
        TSolution solution,
        Span<double> values
    )
    {
        for (int i = 0; i < quantities.Length; i++)
        {
            quantities[i].Source.Evaluate(layout.Level, solution, layout.Slice(values, i));
        }
    }

    public abstract QuantitySpace GetSpace(int level);

    public abstract void Prolong(int level, ReadOnlySpan<double> coarse, Span<double> fine);

    public abstract QuantitySpace GetOutputSpace(int level);

    public abstract void ToOutput(int level, ReadOnlySpan<double> values, Span<double> output);
}

/// <inheritdoc/>
internal sealed class ModelQuantity<TSolution>(IQuantityOfInterest<TSolution> source, Tolerance? tolerance)
    : ModelQuantity(source.Name, tolerance)
{
    public IQuantityOfInterest<TSolution> Source => source;

    public override QuantitySpace GetSpace(int level) => source.GetSpace(level);

    public override void Prolong(int level, ReadOnlySpan<double> coarse, Span<double> fine) =>
        source.Prolong(level, coarse, fine);

    public override QuantitySpace GetOutputSpace(int level) => source.GetOutputSpace(level);

    public override void ToOutput(int level, ReadOnlySpan<double> values, Span<double> output) =>
        source.ToOutput(level, values, output);
}
