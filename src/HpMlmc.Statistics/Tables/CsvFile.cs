using System.Text;
using System.Text.Unicode;

namespace HpMlmc.Statistics;

/// <summary>Reads a text file in whichever encoding it was saved.</summary>
internal static class CsvFile
{
    private const int MaxMebibytes = 64;
    private const int WesternCodePage = 1252;

    /// <summary>The text, with every line ending in a line feed alone.</summary>
    public static string Read(string path)
    {
        var bytes = ReadBytes(path);
        using var reader = new StreamReader(
            bytes,
            Guess(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)),
            detectEncodingFromByteOrderMarks: true
        );
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    // In pieces, since a pipe does not know its length. A spreadsheet may still have the file open for writing.
    private static MemoryStream ReadBytes(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var bytes = new MemoryStream();
        byte[] piece = new byte[1 << 16];
        int count;
        while ((count = file.Read(piece)) > 0)
        {
            if (bytes.Length + count > MaxMebibytes << 20)
            {
                throw new InvalidDataException($"The file is larger than the limit of {MaxMebibytes} MiB.");
            }

            bytes.Write(piece, 0, count);
        }

        bytes.Position = 0;
        return bytes;
    }

    // For a file with no byte-order mark. Numbers are the same in all code pages, so a wrong guess only spoils names.
    private static Encoding Guess(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x1F, 0x8B, ..] =>
                throw new InvalidDataException(
                    "The file is a workbook or an archive, not text. Save the table as CSV."
                ),
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!,
        };
}
