using System.Buffers.Binary;
using System.Numerics;

namespace HpMlmc.Storage;

/// <summary>The checksum CRC-32C, piece by piece.</summary>
internal static class Crc32C
{
    /// <summary>The checksum of some bytes, which may follow others whose checksum is known.</summary>
    public static uint Of(ReadOnlySpan<byte> bytes, uint before = 0)
    {
        uint crc = ~before;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (byte next in bytes)
        {
            crc = BitOperations.Crc32C(crc, next);
        }

        return ~crc;
    }
}
