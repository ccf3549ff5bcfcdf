using HpMlmc.Models;

namespace HpMlmc.Sampling;

/// <summary>Two numbers that tell whether a sample's values are still the same, up to rounding.</summary>
/// <param name="Projection">A weighted sum of the values.</param>
/// <param name="Size">The sum of their magnitudes.</param>
/// <param name="Parts">
/// The digest of each quantity, where there are several, since a large one would hide a change of a small one. Formats
/// 1 and 2 do not store them.
/// </param>
internal sealed record SampleDigest(double Projection, double Size, SampleDigest[]? Parts = null)
{
    /// <summary>The digest of a level's values.</summary>
    public static SampleDigest Of(LevelLayout layout, ReadOnlySpan<double> values)
    {
        var parts = new SampleDigest[layout.Spaces.Count];
        for (int quantity = 0; quantity < parts.Length; quantity++)
        {
            parts[quantity] = Of(layout.Slice(values, quantity));
        }

        return parts is [var only] ? only : Of(values[..layout.Length]) with { Parts = parts };
    }

    public static SampleDigest Read(BinaryReader reader, bool hasParts) =>
        new(
            reader.ReadDouble(),
            reader.ReadDouble(),
            hasParts ? [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => Read(reader, hasParts: false))] : null
        );

    public void Write(BinaryWriter writer)
    {
        writer.Write(Projection);
        writer.Write(Size);
        if (Parts is not null)
        {
            writer.Write(Parts.Length);
            Array.ForEach(Parts, part => part.Write(writer));
        }
    }

    public double DistanceTo(SampleDigest other) =>
        Math.Abs(Projection - other.Projection) + Math.Abs(Size - other.Size);

    private static SampleDigest Of(ReadOnlySpan<double> values)
    {
        double projection = 0;
        double size = 0;
        for (int i = 0; i < values.Length; i++)
        {
            // Uneven weights notice values that have changed places.
            projection += (1 + (i * 0.6180339887498949 % 1)) * values[i];
            size += Math.Abs(values[i]);
        }

        return new SampleDigest(projection, size);
    }
}
