using HpMlmc.Platform;

namespace HpMlmc.Storage;

/// <summary>
/// A file that is replaced atomically and never read when damaged: a <see cref="FileHeader"/>, then the content.
/// It is streamed, so it may have any size.
/// </summary>
internal static class CheckedFile
{
    public const int Format = 3;

    private const int BufferBytes = 1 << 16;

    // Each seek fills the buffer anew, for a few bytes that are wanted.
    private const int SkimBufferBytes = 1 << 12;

    /// <exception cref="MlmcException">The file could not be written. An earlier one is then unchanged.</exception>
    public static void Write(string path, string kind, Action<Stream> writeContent)
    {
        // A requeued job may still be writing the same file from another machine.
        string temporary = HeldFiles.TemporaryName(path);
        try
        {
            using (
                var file = new FileStream(
                    temporary,
                    FileMode.CreateNew,
                    FileAccess.Write,
                    FileShare.ReadWrite,
                    BufferBytes
                )
            )
            {
                var header = new FileHeader(kind, Format, 0, 0);
                file.Write(header.ToBytes());
                var content = new ContentStream(file);
                writeContent(content);
                file.Position = 0;
                file.Write((header with { Length = content.Passed, Checksum = content.Checksum }).ToBytes());

                // Without this a power cut can leave the new name on an empty file.
                file.Flush(flushToDisk: true);
            }

            Succession.Install(temporary, path);
        }
        catch (Exception cause)
            when (cause is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw new MlmcException(
                $"Could not write '{path}': {cause.Message.TrimEnd('.')}. What was stored before is intact. "
                    + $"{FileFault.Remedy(cause)}, and run again to go on.",
                cause
            );
        }
        finally
        {
            // The next run clears away what stays.
            HeldFiles.DeleteIfPossible(temporary);
        }
    }

    /// <summary>Reads a file's content.</summary>
    /// <param name="path">The file.</param>
    /// <param name="kind">What it must hold.</param>
    /// <param name="remedy">What to do if it is damaged, for the error.</param>
    /// <param name="readContent">Parses the content of a format, once its checksum is right.</param>
    /// <param name="skims">
    /// Whether to leave the content unchecked, so that the parser can seek past most of it. Changed line ends prevent
    /// that.
    /// </param>
    /// <exception cref="MlmcException">The file is missing, damaged or of a newer format.</exception>
    public static T Read<T>(
        string path,
        string kind,
        string remedy,
        Func<Stream, int, T> readContent,
        bool skims = false
    )
    {
        try
        {
            using var file = Succession.OpenLatest(path, skims ? SkimBufferBytes : BufferBytes);
            var header = FileHeader.Read(file, path);
            if (header.Kind != kind)
            {
                throw new InvalidDataException($"it is of the kind '{header.Kind}', not '{kind}'");
            }

            if (skims && !header.EndsInCrLf)
            {
                return readContent(file, header.Format);
            }

            bool undoesCrLf = !IsSound(file, header, undoesCrLf: false);
            return !undoesCrLf || (header.EndsInCrLf && IsSound(file, header, undoesCrLf))
                ? readContent(new ContentStream(file, header.Length, undoesCrLf), header.Format)
                : throw new InvalidDataException("its length or checksum is wrong");
        }
        catch (Exception cause) when (cause is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new MlmcException($"'{path}' is missing. {remedy}", cause);
        }
        catch (Exception cause)
            when (cause is InvalidDataException or EndOfStreamException or System.Text.Json.JsonException)
        {
            throw new MlmcException(
                $"'{Succession.Latest(path)}' is damaged: {cause.Message.TrimEnd('.')}. {remedy}",
                cause
            );
        }
        catch (Exception cause) when (FileFault.IsRefusal(cause))
        {
            throw new MlmcException($"Could not read '{path}': {cause.Message}", cause);
        }
    }

    /// <summary>Whether the content is as written, with at most line ends after it. The file is rewound.</summary>
    private static bool IsSound(FileStream file, FileHeader header, bool undoesCrLf)
    {
        long start = file.Position;
        var content = new ContentStream(file, header.Length, undoesCrLf);
        content.CopyTo(Stream.Null, BufferBytes);
        int next;
        do
        {
            next = file.ReadByte();
        } while (next is '\r' or '\n');

        file.Position = start;
        return next < 0 && content.Passed == header.Length && content.Checksum == header.Checksum;
    }
}
