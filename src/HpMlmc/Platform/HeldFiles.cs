using System.Diagnostics;

namespace HpMlmc.Platform;

/// <summary>Replaces and deletes files that a reader, a virus scanner or a backup may have open.</summary>
/// <remarks>
/// Unix does not mind. Windows never replaces an open file, and may keep a deleted one's name until it is closed. It
/// does rename one if all who hold it allow that, as our readers do. Other holders can only be waited for.
/// </remarks>
internal static class HeldFiles
{
    public const string TemporarySuffix = ".tmp";

    /// <summary>How to open a file so that its writer is not hindered.</summary>
    public const FileShare ShareAll = FileShare.ReadWrite | FileShare.Delete;

    // A scanner takes seconds over a large file. One that a person has open stays so, and that person must be told.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);

    /// <summary>A name beside the path that no other process, on any machine, will choose.</summary>
    public static string TemporaryName(string path) => $"{path}.{Random.Shared.NextInt64():x}{TemporarySuffix}";

    /// <summary>Repeats an operation while its file is held, for a limited time.</summary>
    public static T Await<T>(Func<T> operation)
    {
        long started = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                return operation();
            }
            catch (Exception cause) when (FileFault.MayBeHeld(cause) && Stopwatch.GetElapsedTime(started) < Patience)
            {
                Thread.Sleep(PollInterval);
            }
        }
    }

    /// <inheritdoc cref="Await{T}"/>
    public static void Await(Action operation) =>
        Await(() =>
        {
            operation();
            return true;
        });

    /// <summary>Moves a file over another at once. If that one is open, its name is missing for a moment.</summary>
    public static void Replace(string source, string target)
    {
        try
        {
            File.Move(source, target, overwrite: true);
        }
        catch (Exception cause) when (FileFault.MayBeHeld(cause) && IsWritable(target))
        {
            string aside = TemporaryName(target);
            File.Move(target, aside);
            try
            {
                File.Move(source, target);
            }
            catch
            {
                Await(() => File.Move(aside, target));
                throw;
            }

            DeleteIfPossible(aside);
        }
    }

    /// <summary>Deletes a file, if there is one, so that its name is free at once.</summary>
    public static void Delete(string path)
    {
        if (OperatingSystem.IsWindows() && File.Exists(path))
        {
            string aside = TemporaryName(path);
            Await(() => File.Move(path, aside));
            DeleteIfPossible(aside);
        }
        else
        {
            File.Delete(path);
        }
    }

    /// <summary>Deletes a file that does no harm if it stays.</summary>
    public static void DeleteIfPossible(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception cause) when (FileFault.IsRefusal(cause)) { }
    }

    // Windows would also rename a file that its owner has protected.
    private static bool IsWritable(string path) => new FileInfo(path) is { Exists: true, IsReadOnly: false };
}
