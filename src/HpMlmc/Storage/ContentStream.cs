namespace HpMlmc.Storage;

/// <summary>The content of a checked file as it passes in or out, with its length and checksum so far.</summary>
/// <param name="file">The file, at the start of its content.</param>
/// <param name="length">Where reading ends.</param>
/// <param name="undoesCrLf">Whether to read CR LF as the LF that it was made from.</param>
internal sealed class ContentStream(FileStream file, long length = long.MaxValue, bool undoesCrLf = false) : Stream
{
    public long Passed { get; private set; }

    public uint Checksum { get; private set; }

    public override bool CanRead => file.CanRead;

    public override bool CanWrite => file.CanWrite;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => Passed;
        set => throw new NotSupportedException();
    }

    public override int Read(Span<byte> buffer)
    {
        int read = file.Read(buffer[..(int)Math.Min(buffer.Length, length - Passed)]);
        read = undoesCrLf ? UndoCrLf(buffer[..read]) : read;
        Count(buffer[..read]);
        return read;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        file.Write(buffer);
        Count(buffer);
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
        // The file is flushed once, when it is whole.
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private void Count(ReadOnlySpan<byte> bytes) =>
        (Passed, Checksum) = (Passed + bytes.Length, Crc32C.Of(bytes, Checksum));

    private int UndoCrLf(Span<byte> bytes)
    {
        int kept = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            if (bytes[i..] is not [(byte)'\r', (byte)'\n', ..])
            {
                bytes[kept++] = bytes[i];
            }
        }

        // A CR may be the last byte of this buffer, and its LF the first of the next.
        if (kept > 0 && bytes[kept - 1] == '\r' && file.ReadByte() is >= 0 and int next)
        {
            if (next == '\n')
            {
                bytes[kept - 1] = (byte)'\n';
            }
            else
            {
                file.Position--;
            }
        }

        return kept;
    }
}
