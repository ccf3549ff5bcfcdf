namespace HpMlmc.Models;

/// <summary>A level's values as one vector: each quantity's space, one after another.</summary>
internal sealed class LevelLayout
{
    private readonly IReadOnlyList<ModelQuantity> quantities;
    private readonly int[] offsets;
    private readonly bool isScalar;

    public LevelLayout(MlmcModel model, LevelLayout? below)
    {
        quantities = model.Quantities;
        Below = below;
        Level = below is null ? 0 : below.Level + 1;
        Info = model.Describe(Level);
        Spaces = [.. quantities.Select(quantity => quantity.GetSpace(Level))];
        long length = Spaces.Sum(space => (long)space.Length);
        if (length > QuantitySpace.MaxLength)
        {
            throw new ArgumentException($"The quantities have {length} values on level {Level}, and may have {QuantitySpace.MaxLength}.");
        }

        offsets = new int[Spaces.Count + 1];
        for (int i = 0; i < Spaces.Count; i++)
        {
            offsets[i + 1] = offsets[i] + Spaces[i].Length;
        }

        isScalar = model is FunctionModel;
        if (below is not null)
        {
            // A quantity that cannot cross levels is refused before any solve is paid for.
            Prolong(new double[below.Length], new double[Length]);
        }
    }

    public int Level { get; }

    public LevelLayout? Below { get; }

    public LevelInfo Info { get; }

    public IReadOnlyList<QuantitySpace> Spaces { get; }

    public int Length => offsets[^1];

    public int Offset(int quantity) => offsets[quantity];

    public Span<double> Slice(Span<double> values, int quantity) => values[offsets[quantity]..offsets[quantity + 1]];

    public ReadOnlySpan<double> Slice(ReadOnlySpan<double> values, int quantity) => values[offsets[quantity]..offsets[quantity + 1]];

    /// <summary>Carries the values of the level below into this level's spaces.</summary>
    public void Prolong(ReadOnlySpan<double> coarse, Span<double> fine)
    {
        if (isScalar)
        {
            fine[0] = coarse[0];
            return;
        }

        for (int i = 0; i < offsets.Length - 1; i++)
        {
            quantities[i].Prolong(Level, Below!.Slice(coarse, i), Slice(fine, i));
        }
    }

    /// <summary>Names the value at an index, for an error message.</summary>
    public string NameOf(int index)
    {
        int quantity = Array.FindLastIndex(offsets, offset => offset <= index);
        string entry = Spaces[quantity].Length > 1 ? $"entry {index - offsets[quantity]} of " : "";
        return $"{entry}quantity '{quantities[quantity].Name}' on level {Level}";
    }
}
