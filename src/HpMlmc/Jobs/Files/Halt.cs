namespace HpMlmc.Jobs.Files;

/// <summary>An empty file that tells a run's tasks to finish the samples under way, and to start no more.</summary>
/// <remarks>A task whose sample fails sets it, so a detached run stops new work with no driver watching.</remarks>
internal readonly struct Halt(string jobFolder)
{
    public bool IsSet => File.Exists(Path);

    private string Path => $"{jobFolder}/halt";

    public void Set(bool isSet)
    {
        if (isSet && !IsSet)
        {
            new FileStream(Path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite).Dispose();
        }
        else if (!isSet && IsSet)
        {
            File.Delete(Path);
        }
    }
}
