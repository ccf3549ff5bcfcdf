namespace HpMlmc.Storage;

/// <summary>The layout of a run directory. The library's files are all in one folder of it, and it touches no other.</summary>
internal sealed class RunFolder(string runDirectory)
{
    private const string LockName = "lock";

    // What file managers and file systems leave in a directory that a person would call empty.
    private static readonly string[] Litter = [".DS_Store", "Thumbs.db", "desktop.ini", "lost+found", ".directory"];

    public string RunDirectory => runDirectory;

    public string Path { get; } = System.IO.Path.Combine(runDirectory, "run.hpmlmc");

    public string Plan => this["plan"];

    public string Estimate => this["estimate"];

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public string Level(int level) => this[Invariant($"level-{level}")];

    /// <summary>Whether anything of a run is stored, even if its plan is gone.</summary>
    public bool HoldsData() => Entries().Any(entry => !IsTemporary(entry));

    /// <summary>Makes the folder and locks it. The operating system frees the lock when the process dies.</summary>
    /// <exception cref="MlmcException">The directory holds someone else's files, cannot be written, or is in use.</exception>
    public FileStream Lock()
    {
        try
        {
            if (File.Exists(runDirectory))
            {
                throw new MlmcException($"'{runDirectory}' is a file. Choose a new or empty directory.");
            }

            if (Directory.Exists(runDirectory) && !Directory.Exists(Path) && ForeignEntry() is { } foreign)
            {
                throw new MlmcException($"'{runDirectory}' holds other files, such as '{foreign}', and no run. Choose a new or empty directory.");
            }

            Directory.CreateDirectory(Path);
            return new FileStream(this[LockName], FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException cause) when (IsSharingViolation(cause))
        {
            throw new RunInUseException($"'{runDirectory}' is in use by another process. Wait for it to end, or choose another directory.", cause);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new MlmcException($"Could not use '{runDirectory}' as a run directory: {cause.Message}", cause);
        }
    }

    /// <summary>Deletes what a killed process was writing or, with <paramref name="all"/>, the whole run.</summary>
    public void Clear(bool all)
    {
        try
        {
            // The plan goes last, so that a kill in between leaves a run that opens.
            foreach (FileSystemInfo entry in Entries().Where(entry => all || IsTemporary(entry)).OrderBy(entry => entry.FullName == Plan))
            {
                if (entry is DirectoryInfo { LinkTarget: null } directory)
                {
                    directory.Delete(recursive: true);
                }
                else
                {
                    entry.Delete();
                }
            }
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new MlmcException($"Could not clear '{Path}': {cause.Message}", cause);
        }
    }

    private static bool IsTemporary(FileSystemInfo entry) => entry.Name.EndsWith(CheckedFile.TemporarySuffix, StringComparison.Ordinal);

    // EWOULDBLOCK on Linux and macOS, ERROR_SHARING_VIOLATION on Windows.
    private static bool IsSharingViolation(IOException cause) => cause.HResult is 11 or 35 or unchecked((int)0x80070020);

    private IEnumerable<FileSystemInfo> Entries() =>
        new DirectoryInfo(Path).GetFileSystemInfos().Where(entry => entry.Name != LockName && !Litter.Contains(entry.Name));

    private string? ForeignEntry() =>
        new DirectoryInfo(runDirectory).EnumerateFileSystemInfos().FirstOrDefault(entry => entry.FullName != Path && !Litter.Contains(entry.Name))?.Name;
}
