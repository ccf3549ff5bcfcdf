using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;
using HpMlmc.Results;

namespace HpMlmc.Storage;

/// <summary>
/// A file that is replaced atomically and never read when damaged: the line "hpmlmc KIND FORMAT LENGTH CRC32C", then the content.
/// </summary>
internal static class CheckedFile
{
    public const int Format = 2;
    public const string TemporarySuffix = ".tmp";

    private const int LongestHeader = 80;

    /// <exception cref="MlmcException">The file could not be written. An earlier one is then unchanged.</exception>
    public static void Write(string path, string kind, Action<Stream> writeContent)
    {
        var content = new MemoryStream();
        writeContent(content);
        ReadOnlySpan<byte> bytes = content.GetBuffer().AsSpan(0, (int)content.Length);

        // A requeued job may still be writing the same file from another machine.
        string temporary = Invariant($"{path}.{Random.Shared.NextInt64():x}{TemporarySuffix}");
        try
        {
            using (var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0))
            {
                file.Write(Header(kind, Format, bytes));
                file.Write(bytes);

                // Without this a power cut can leave the new name on an empty file.
                file.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            DeleteIfPossible(temporary);
            throw new MlmcException(
                $"Could not write '{path}': {cause.Message.TrimEnd('.')}. What was stored before is intact. Make room, and run again to go on.", cause);
        }
    }

    /// <summary>Reads a file's content.</summary>
    /// <param name="path">The file.</param>
    /// <param name="kind">What it must hold.</param>
    /// <param name="remedy">What to do if it is damaged, for the error.</param>
    /// <param name="readContent">Parses the content of a format, once its checksum is right.</param>
    /// <exception cref="MlmcException">The file is missing, damaged or of a newer format.</exception>
    public static T Read<T>(string path, string kind, string remedy, Func<Stream, int, T> readContent)
    {
        try
        {
            byte[] bytes = File.ReadAllBytes(path);
            int start = bytes.AsSpan(0, Math.Min(bytes.Length, LongestHeader)).IndexOf((byte)'\n') + 1;
            int format = Encoding.ASCII.GetString(bytes, 0, start).Split(' ') is ["hpmlmc", _, var version, ..]
                && int.TryParse(version, CultureInfo.InvariantCulture, out int number) && number > 0 ? number : Format;
            if (format > Format)
            {
                throw new MlmcException($"'{path}' has format {format}, and this version of HpMlmc reads up to format {Format}. Use a newer version.");
            }

            return bytes.AsSpan(0, start).SequenceEqual(Header(kind, format, bytes.AsSpan(start)))
                ? readContent(new MemoryStream(bytes, start, bytes.Length - start), format)
                : throw new InvalidDataException(bytes.Length == 0 ? "it is empty" : "its length or checksum is wrong");
        }
        catch (Exception cause) when (cause is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new MlmcException($"'{path}' is missing. {remedy}", cause);
        }
        catch (Exception cause) when (cause is InvalidDataException or EndOfStreamException or System.Text.Json.JsonException)
        {
            throw new MlmcException($"'{path}' is damaged: {cause.Message.TrimEnd('.')}. {remedy}", cause);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new MlmcException($"Could not read '{path}': {cause.Message}", cause);
        }
    }

    internal static uint Crc32C(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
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

    private static byte[] Header(string kind, int format, ReadOnlySpan<byte> content) =>
        Encoding.ASCII.GetBytes(Invariant($"hpmlmc {kind} {format} {content.Length} {Crc32C(content):x8}\n"));

    private static void DeleteIfPossible(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            // The next run clears it away.
        }
    }
}
