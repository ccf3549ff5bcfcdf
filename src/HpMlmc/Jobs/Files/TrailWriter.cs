using System.IO.MemoryMappedFiles;
using HpMlmc.Platform;
using HpMlmc.Sampling;

namespace HpMlmc.Jobs.Files;

/// <summary>Keeps a task's <see cref="Trail"/>.</summary>
/// <remarks>
/// The file is mapped into memory. A note then costs nanoseconds, and the system writes it out however the process
/// dies.
/// </remarks>
internal sealed class TrailWriter : IDisposable
{
    private readonly MemoryMappedFile _file;

    // Threads that shared a view would contend for its reference count.
    private readonly MemoryMappedViewAccessor[] _rows;
    private readonly SampleStream?[] _streams;
    private volatile bool _isFrozen;

    private TrailWriter(FileStream file, int threads)
    {
        file.Write(new byte[(threads + 1) * Trail.RowBytes]);
        file.Flush();
        _file = MemoryMappedFile.CreateFromFile(
            file,
            null,
            0,
            MemoryMappedFileAccess.ReadWrite,
            HandleInheritability.None,
            leaveOpen: false
        );
        _rows =
        [
            .. Enumerable
                .Range(0, threads + 1)
                .Select(row => _file.CreateViewAccessor(row * Trail.RowBytes, Trail.RowBytes)),
        ];
        _streams = new SampleStream?[threads];
    }

    /// <summary>
    /// Starts a trail, or gives null where the file system cannot map a file. A death then names no sample.
    /// </summary>
    public static TrailWriter? TryCreate(string path, int threads)
    {
        FileStream? file = null;
        try
        {
            // A requeued task's earlier process may still have the old file mapped.
            HeldFiles.Delete(path);
            file = new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, HeldFiles.ShareAll);
            return new TrailWriter(file, threads);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            file?.Dispose();
            return null;
        }
    }

    /// <summary>Notes the sample that a thread begins or, with no stream, that it is idle.</summary>
    public void Note(int thread, SampleStream? stream, long index)
    {
        if (_isFrozen)
        {
            return;
        }

        var row = _rows[thread + 1];
        row.Write(2 * sizeof(long), index);
        if (_streams[thread] != stream)
        {
            _streams[thread] = stream;
            row.Write(sizeof(long), stream is null ? 0L : Storage.StreamCode.Of(stream.Value));
            row.Write(0, stream?.Level + 1L ?? 0);
        }
    }

    /// <summary>
    /// Notes why the task ends. The samples now under way stay noted, since one may be what used up the time.
    /// </summary>
    public void End(TaskEnd end)
    {
        if (!_isFrozen)
        {
            _isFrozen = true;
            _rows[0].Write(0, (long)end);
        }
    }

    public void Dispose()
    {
        _isFrozen = true;
        Array.ForEach(_rows, row => row.Dispose());
        _file.Dispose();
    }
}
