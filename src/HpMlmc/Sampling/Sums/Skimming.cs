using HpMlmc.Statistics;

namespace HpMlmc.Sampling.Sums;

/// <summary>Passes over stored numbers without reading them, since those of a field may take gigabytes.</summary>
internal static class Skimming
{
    /// <summary>Passes over what <see cref="ValueSums.Read"/> would read.</summary>
    public static void SkipSums(this BinaryReader reader, bool hasCrossMoments)
    {
        var header = MomentHeader.Read(reader);
        reader.SkipDoubles(header.StoredValues);
        if (reader.ReadBoolean())
        {
            reader.SkipDoubles(MomentHeader.Read(reader).StoredValues);
            reader.SkipDoubles(hasCrossMoments && header.Count > 1 ? CrossMoments.SumsPerValue * header.Length : 0);
        }
    }

    public static void SkipDoubles(this BinaryReader reader, long count)
    {
        var stream = reader.BaseStream;
        if (!stream.CanSeek)
        {
            for (long left = count; left > 0; left--)
            {
                reader.ReadDouble();
            }
        }
        else if (count >= 0 && count <= (stream.Length - stream.Position) / sizeof(double))
        {
            stream.Position += count * sizeof(double);
        }
        else
        {
            throw new EndOfStreamException("it ends too early");
        }
    }
}
