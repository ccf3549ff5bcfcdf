using System.Buffers.Binary;
using System.IO.Compression;
using OxyPlot;

namespace HpMlmc.Reporting.Drawing;

/// <summary>Encodes an image with a palette as PNG. OxyPlot's encoder neither compresses nor takes a palette.</summary>
internal static class Png
{
    public static byte[] Encode(int width, byte[] pixels, IReadOnlyList<OxyColor> palette)
    {
        using var rows = new MemoryStream();
        using (var deflate = new ZLibStream(rows, CompressionLevel.Optimal, leaveOpen: true))
        {
            for (int start = 0; start < pixels.Length; start += width)
            {
                // Each row starts with its filter, here none.
                deflate.WriteByte(0);
                deflate.Write(pixels, start, width);
            }
        }

        const byte BitDepth = 8,
            Indexed = 3;
        return
        [
            0x89,
            .. "PNG\r\n\x1a\n"u8,
            .. Chunk(
                "IHDR"u8,
                [.. BigEndian((uint)width), .. BigEndian((uint)(pixels.Length / width)), BitDepth, Indexed, 0, 0, 0]
            ),
            .. Chunk("PLTE"u8, [.. palette.SelectMany(color => new[] { color.R, color.G, color.B })]),
            .. Chunk("tRNS"u8, [.. palette.Select(color => color.A)]),
            .. Chunk("IDAT"u8, rows.ToArray()),
            .. Chunk("IEND"u8, []),
        ];
    }

    private static byte[] Chunk(ReadOnlySpan<byte> type, byte[] data)
    {
        byte[] body = [.. type, .. data];
        uint crc = uint.MaxValue;
        foreach (byte value in body)
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
            }
        }

        return [.. BigEndian((uint)data.Length), .. body, .. BigEndian(~crc)];
    }

    private static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
