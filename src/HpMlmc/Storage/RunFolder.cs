using System.Text.RegularExpressions;
using HpMlmc.Platform;

namespace HpMlmc.Storage;

/// <summary>
/// The layout of a run directory. The run's files are all in one folder of it. An external program's solves go to the
/// folder "solves" beside that one.
/// </summary>
internal sealed partial class RunFolder(string runDirectory)
{
    private const string PlanName = "plan";
    private const string LockName = "lock";
    private const string ProgressName = "progress";
    private const string GitAttributesName = ".gitattributes";

    // Far beyond the file's end, so that no reader meets the lock.
    private const long LockedByte = 1L << 40;

    // What file managers and file systems leave in a directory that a person would call empty.
    private static readonly string[] Litter = [".DS_Store", "Thumbs.db", "desktop.ini", "lost+found", ".directory"];

    public string RunDirectory => runDirectory;

    public string Path { get; } = System.IO.Path.Combine(runDirectory, "run.hpmlmc");

    public string Plan => this[PlanName];

    public string PlanCopy => this[PlanName + ".copy"];

    public bool HasPlan => Succession.Exists(Plan) || Succession.Exists(PlanCopy);

    public string Estimate => this["estimate"];

    public string Progress => this[ProgressName];

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public string Level(int level) => this[Invariant($"level-{level}")];

    /// <summary>The run directory with every link resolved. Scratch space is often reached through one.</summary>
    public string RealDirectory() => RealPath(new DirectoryInfo(runDirectory));

    /// <summary>Whether anything of a run is stored, even if its plan is gone.</summary>
    public bool HoldsData() =>
        Entries().Any(entry => !IsTemporary(entry) && !entry.Name.StartsWith(ProgressName, StringComparison.Ordinal));

    /// <summary>Makes the folder and locks it. The operating system frees the lock when the process dies.</summary>
    /// <exception cref="MlmcException">
    /// The directory holds someone else's files, cannot be written, or is in use.
    /// </exception>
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
                throw new MlmcException(
                    $"'{runDirectory}' holds other files, such as '{foreign}', and no run. "
                        + "Choose a new or empty directory."
                );
            }

            Directory.CreateDirectory(Path);
            return Lock(this[LockName]);
        }
        catch (IOException cause) when (FileFault.IsLocked(cause))
        {
            throw new RunInUseException(
                $"'{runDirectory}' is in use by another process. Wait for it to end, or choose another directory.",
                cause
            );
        }
        catch (Exception cause) when (FileFault.IsRefusal(cause))
        {
            throw new MlmcException($"Could not use '{runDirectory}' as a run directory: {cause.Message}", cause);
        }
    }

    /// <summary>Tells git to keep the bytes, since a repository's rule on line ends can lose some.</summary>
    public void ShieldFromGit()
    {
        try
        {
            if (new FileInfo(this[GitAttributesName]) is not { Exists: true, Length: > 0 })
            {
                File.WriteAllText(this[GitAttributesName], "* -text\n");
            }
        }
        catch (Exception cause) when (FileFault.IsRefusal(cause))
        {
            // This file is optional. If the disk is at fault, writing the next file will report it.
        }
    }

    /// <summary>The message that refuses a study which is not the stored one.</summary>
    public string HoldsAnotherStudy(string differences) =>
        $"'{runDirectory}' holds another study: {differences}. "
        + "Choose another directory, or overwrite it to start anew. Under automatic sampling, a study with the same "
        + "levels and quantities can name it in EarlierSolves.";

    public bool IsInUse()
    {
        try
        {
            Lock().Dispose();
            return false;
        }
        catch (RunInUseException)
        {
            return true;
        }
    }

    /// <summary>Deletes what a killed process was writing or, with <paramref name="all"/>, the whole run.</summary>
    public void Clear(bool all)
    {
        try
        {
            Succession.Settle(Path);

            // The plan is deleted last, so that a process that is killed midway leaves a run that still opens. A
            // successor outlasts its file, or a held one would be taken for the latest.
            foreach (
                var entry in Entries()
                    .Where(entry => all || IsTemporary(entry))
                    .OrderBy(entry => entry.Name.StartsWith(PlanName, StringComparison.Ordinal))
                    .ThenBy(entry => Succession.IsSuccessor(entry.Name))
            )
            {
                if (entry is DirectoryInfo directory)
                {
                    Discard(directory);
                }
                else if (IsTemporary(entry))
                {
                    HeldFiles.DeleteIfPossible(entry.FullName);
                }
                else
                {
                    HeldFiles.Delete(entry.FullName);
                }
            }
        }
        catch (Exception cause) when (FileFault.IsRefusal(cause))
        {
            throw new MlmcException(
                $"Could not clear '{Path}': {cause.Message.TrimEnd('.')}. {FileFault.Remedy(cause)}, and run again.",
                cause
            );
        }
    }

    private static FileStream Lock(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }

        // To ask for the whole file would take a backup that reads it for another run.
        var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.ReadWrite);
        try
        {
            file.Lock(LockedByte, 1);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Deletes a folder in which jobs may still be writing. They end once they find their files gone. Of a link, only
    /// the link goes.
    /// </summary>
    private static void Discard(DirectoryInfo directory)
    {
        if (directory.LinkTarget is null && !IsTemporary(directory))
        {
            HeldFiles.Await(() => directory.MoveTo(HeldFiles.TemporaryName(directory.FullName)));
        }

        try
        {
            directory.Delete(recursive: true);
        }
        catch (Exception cause) when (FileFault.IsRefusal(cause) && IsTemporary(directory))
        {
            // NFS and Windows keep a file that is still open. The next run clears it away.
        }
    }

    private static string RealPath(DirectoryInfo directory)
    {
        if (directory.Parent is not { } parent)
        {
            return directory.FullName;
        }

        var resolved = new DirectoryInfo(System.IO.Path.Combine(RealPath(parent), directory.Name));
        return resolved.LinkTarget is null
            ? resolved.FullName
            : RealPath(new DirectoryInfo(resolved.ResolveLinkTarget(returnFinalTarget: false)!.FullName));
    }

    // The log of the job that runs the study is there before the study starts: slurm-1.out, nohup.out, study.o12.
    // So are the adapted levels of a flow.
    [GeneratedRegex(@"\.(out|err|log|[oe]\d+|hpmlmc-levels)$")]
    private static partial Regex EarlyName();

    private static bool IsTemporary(FileSystemInfo entry) =>
        entry.Name.EndsWith(HeldFiles.TemporarySuffix, StringComparison.Ordinal);

    private IEnumerable<FileSystemInfo> Entries() =>
        new DirectoryInfo(Path)
            .GetFileSystemInfos()
            .Where(entry => entry.Name is not (LockName or GitAttributesName) && !Litter.Contains(entry.Name));

    private string? ForeignEntry() =>
        new DirectoryInfo(runDirectory)
            .EnumerateFileSystemInfos()
            .Where(entry => entry.FullName != Path && !Litter.Contains(entry.Name))
            .FirstOrDefault(entry => entry is not FileInfo || !EarlyName().IsMatch(entry.Name))
            ?.Name;
}
