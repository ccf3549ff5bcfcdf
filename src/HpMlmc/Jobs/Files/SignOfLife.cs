using HpMlmc.Platform;

namespace HpMlmc.Jobs.Files;

/// <summary>
/// A file whose time shows that a task is at work, even in a solve of hours. The task never stops for it.
/// </summary>
internal sealed class SignOfLife : IDisposable
{
    private readonly string _path;

    public SignOfLife(string path)
    {
        _path = path;
        Try(() => File.WriteAllBytes(path, []));
    }

    public void Renew() => Try(() => File.SetLastWriteTimeUtc(_path, DateTime.UtcNow));

    public void Dispose() => HeldFiles.DeleteIfPossible(_path);

    private static void Try(Action change)
    {
        try
        {
            change();
        }
        catch (Exception cause) when (FileFault.IsRefusal(cause)) { }
    }
}
