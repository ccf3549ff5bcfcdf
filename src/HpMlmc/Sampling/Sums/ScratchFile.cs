using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace HpMlmc.Sampling.Sums;

/// <summary>Doubles on disk, which are zero until written. One thread writes them, and then any may read.</summary>
/// <remarks>
/// Ledgers, saves and estimates share the file, so it has no owner: it goes when it is collected or the process ends,
/// in whatever way.
/// </remarks>
internal sealed class ScratchFile
{
    private const string LargeFilesFolder = "/var/tmp";

    private FileStream? _file;

    // The stream would seek each time that it is asked for its handle.
    private SafeFileHandle? _handle;

    /// <summary>The folder for temporary files, unless that is the system's choice and is itself in memory.</summary>
    private static string Folder =>
        OperatingSystem.IsLinux() && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("TMPDIR"))
        && new DriveInfo(Path.GetTempPath()).DriveType == DriveType.Ram && Directory.Exists(LargeFilesFolder)
            ? LargeFilesFolder
            : Path.GetTempPath();

    /// <exception cref="ScratchException">The disk is full, or cannot be written.</exception>
    public void Write(long start, ReadOnlySpan<double> values)
    {
        Sweeper.Note((long)values.Length * sizeof(double));
        try
        {
            _file ??= Create();
            _handle ??= _file.SafeFileHandle;
            RandomAccess.Write(_handle, MemoryMarshal.AsBytes(values), start * sizeof(double));
        }
        catch (Exception cause)
            when (cause is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw new ScratchException(Folder, cause);
        }
    }

    public void Read(long start, Span<double> values)
    {
        Span<byte> left = MemoryMarshal.AsBytes(values);
        try
        {
            long at = start * sizeof(double);
            while (_handle is not null && !left.IsEmpty && RandomAccess.Read(_handle, left, at) is > 0 and int read)
            {
                left = left[read..];
                at += read;
            }
        }
        catch (IOException cause)
        {
            throw new ScratchException(Folder, cause);
        }

        left.Clear();
    }

    private static FileStream Create()
    {
        string path = Path.Combine(Folder, $"hpmlmc-{Guid.NewGuid():N}.tmp");
        var options =
            new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite, BufferSize = 0 };
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
            return new FileStream(path, options);
        }

        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var file = new FileStream(path, options);
        File.Delete(path);
        return file;
    }
}
