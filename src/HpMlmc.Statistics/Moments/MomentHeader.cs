namespace HpMlmc.Statistics;

/// <summary>What stands before the sums of stored moments.</summary>
/// <param name="Count">The number of samples.</param>
/// <param name="Length">The number of entries in each.</param>
/// <param name="Order">The highest power, 2 or 4.</param>
internal readonly record struct MomentHeader(long Count, int Length, int Order)
{
    /// <summary>How many doubles follow. Below two samples all but the means are zero, and are left out.</summary>
    public int StoredValues => Count <= 1 ? Length : Order * Length;

    /// <exception cref="InvalidDataException">The header is not that of any moments.</exception>
    public static MomentHeader Read(BinaryReader reader)
    {
        (long count, int length, int order) = (reader.ReadInt64(), reader.ReadInt32(), reader.ReadInt32());
        return count < 0 || length is < 0 or > FieldMoments.MaxLength || order is not (2 or 4)
            ? throw new InvalidDataException($"No moments have count {count}, length {length} and order {order}.")
            : new MomentHeader(count, length, order);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Count);
        writer.Write(Length);
        writer.Write(Order);
    }
}
