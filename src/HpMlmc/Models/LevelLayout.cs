using System.Numerics.Tensors;

namespace HpMlmc.Models;

/// <summary>A level's values as one vector: each quantity's space, one after another.</summary>
internal sealed class LevelLayout
{
    private readonly IReadOnlyList<ModelQuantity> _quantities;
    private readonly int[] _offsets;
    private readonly bool _isScalar;

    // The level below as seen from a still coarser one, whose values must first be carried up to it.
    private LevelLayout? _between;

    public LevelLayout(MlmcModel model, LevelLayout? below)
    {
        _quantities = model.Quantities;
        Below = below;
        Level = below is null ? 0 : below.Level + 1;
        Info = model.Describe(Level);
        if (Info.Rounding is not (null or (>= 0 and < 1)))
        {
            throw new ArgumentException(
                Invariant($"The Rounding of level {Level} must be at least 0 and below 1, not {Info.Rounding}.")
            );
        }

        Spaces = [.. _quantities.Select(quantity => quantity.GetSpace(Level))];
        long length = Spaces.Sum(space => (long)space.Length);
        if (length > QuantitySpace.MaxLength)
        {
            throw new ArgumentException(
                $"The quantities have {length} values on level {Level}, and may have {QuantitySpace.MaxLength}."
            );
        }

        _offsets = new int[Spaces.Count + 1];
        for (int i = 0; i < Spaces.Count; i++)
        {
            _offsets[i + 1] = _offsets[i] + Spaces[i].Length;
        }

        _isScalar = model is FunctionModel;
        if (below is not null)
        {
            // A quantity that cannot cross levels is refused before any solve is paid for.
            Prolong(new double[below.Length], new double[Length]);
        }
    }

    public int Level { get; }

    /// <summary>The coarser level that a sample solves, or null if it solves none.</summary>
    public LevelLayout? Below { get; private set; }

    public LevelInfo Info { get; }

    public IReadOnlyList<QuantitySpace> Spaces { get; }

    public int Length => _offsets[^1];

    /// <summary>The same level for samples that solve another level than the one below, or no other.</summary>
    public LevelLayout With(LevelLayout? coarse)
    {
        var other = (LevelLayout)MemberwiseClone();
        (other.Below, other._between) = (coarse, coarse?.Level < Level - 1 ? Below!.With(coarse) : null);
        return other;
    }

    public int Offset(int quantity) => _offsets[quantity];

    public Span<double> Slice(Span<double> values, int quantity) => values[_offsets[quantity].._offsets[quantity + 1]];

    public ReadOnlySpan<double> Slice(ReadOnlySpan<double> values, int quantity) =>
        values[_offsets[quantity].._offsets[quantity + 1]];

    /// <summary>Carries the values of the level below into this level's spaces.</summary>
    public void Prolong(ReadOnlySpan<double> coarse, Span<double> fine)
    {
        if (_isScalar)
        {
            fine[0] = coarse[0];
            return;
        }

        for (int i = 0; i < _offsets.Length - 1; i++)
        {
            Prolong(i, Below!.Slice(coarse, i), Slice(fine, i));
        }
    }

    /// <summary>Carries one quantity's values of the level below into its space on this level.</summary>
    public void Prolong(int quantity, ReadOnlySpan<double> coarse, Span<double> fine) =>
        _quantities[quantity].Prolong(Level, _between is null ? coarse : _between.Prolonged(quantity, coarse), fine);

    /// <summary>Names the value at an index, for an error message.</summary>
    public string NameOf(int index)
    {
        int quantity = Array.FindLastIndex(_offsets, offset => offset <= index);
        string entry = Spaces[quantity].Length > 1 ? $"entry {index - _offsets[quantity]} of " : "";
        return $"{entry}quantity '{_quantities[quantity].Name}' on level {Level}";
    }

    /// <summary>Says which of the level's values is not finite, or gives null if all are.</summary>
    public string? DescribeNonFinite(double[] values) =>
        Array.FindIndex(values, 0, Length, value => !double.IsFinite(value)) is >= 0 and var at
            ? Invariant($"{NameOf(at)} is {values[at]}.")
            : null;

    /// <summary>Multiplies each quantity's values by its weight, if there are weights.</summary>
    public void Weigh(Span<double> values, double[]? weights)
    {
        for (int quantity = 0; quantity < weights?.Length; quantity++)
        {
            TensorPrimitives.Multiply(Slice(values, quantity), weights[quantity], Slice(values, quantity));
        }
    }

    /// <summary>One quantity's values of the coarser level in its space on this level.</summary>
    public double[] Prolonged(int quantity, ReadOnlySpan<double> coarse)
    {
        double[] values = new double[Spaces[quantity].Length];
        Prolong(quantity, coarse, values);
        return values;
    }
}
