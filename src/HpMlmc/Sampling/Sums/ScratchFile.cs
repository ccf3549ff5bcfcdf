using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace HpMlmc.Sampling.Sums;

/// <summary>Doubles on disk, which are zero until written. One thread writes them, and then any may read.</summary>
/// <remarks>
/// Ledgers, saves and estimates share the file, so it has no owner: it goes when it is collected or the process ends,
/// in whatever way.
/// </remarks>
/// <param name="folders">Where the file may go, the best first. By default it is <see cref="FoldersFor"/>.</param>
internal sealed class ScratchFile(string[]? folders = null)
{
    private const string SystemFolder = "/tmp";
    private const string LargeFilesFolder = "/var/tmp";

    private string _folder = "";
    private FileStream? _file;

    // The stream would seek each time that it is asked for its handle.
    private SafeFileHandle? _handle;

    /// <summary>The folder for temporary files, but a disk first if that is the system's own and in memory.</summary>
    /// <remarks>A TMPDIR that names the system's folder is no choice of the user's, since Slurm sets it so.</remarks>
    public static string[] FoldersFor(string temporary, Func<string, bool> isInMemory) =>
        Path.TrimEndingDirectorySeparator(temporary) == SystemFolder && isInMemory(temporary)
            ? [LargeFilesFolder, temporary]
            : [temporary];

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
            throw new ScratchException(_folder, cause);
        }
    }

    public void Read(long start, Span<double> values)
    {
        var left = MemoryMarshal.AsBytes(values);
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
            throw new ScratchException(_folder, cause);
        }

        left.Clear();
    }

    private static bool IsInMemory(string folder) =>
        OperatingSystem.IsLinux() && new DriveInfo(folder).DriveType == DriveType.Ram;

    private static FileStream CreateIn(string folder)
    {
        string path = Path.Combine(folder, $"hpmlmc-{Guid.NewGuid():N}.tmp");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            BufferSize = 0,
        };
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

    private FileStream Create()
    {
        string[] choices = folders ?? FoldersFor(Path.GetTempPath(), IsInMemory);
        foreach (string folder in choices[..^1])
        {
            try
            {
                return CreateIn(_folder = folder);
            }
            catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
            {
                // In a container, the folder in memory may be the only one that can be written.
            }
        }

        return CreateIn(_folder = choices[^1]);
    }
}
