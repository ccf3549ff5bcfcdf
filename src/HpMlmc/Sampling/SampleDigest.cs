namespace HpMlmc.Sampling;

/// <summary>Two numbers that tell whether a sample's values are still the same, up to rounding.</summary>
internal readonly record struct SampleDigest(double Projection, double Size)
{
    // Another processor or compiler changes the last bits of each operation, and a long solve adds them up.
    private const double UsualRounding = 1e-9;
    private const double MarginOnStatedRounding = 10;

    public static SampleDigest Of(ReadOnlySpan<double> values)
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

    public double DistanceTo(SampleDigest other) =>
        Math.Abs(Projection - other.Projection) + Math.Abs(Size - other.Size);

    /// <summary>Allows for another processor's rounding, which is larger where a level states its own.</summary>
    public bool Matches(SampleDigest other, double? rounding) =>
        DistanceTo(other) <= Math.Max(UsualRounding, MarginOnStatedRounding * (rounding ?? 0)) * Size;
}
