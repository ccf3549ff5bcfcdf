using System.Diagnostics;

namespace HpMlmc.Samples;

/// <summary>Windows neither replaces nor deletes a file that a viewer or a virus scanner has open.</summary>
internal static class OpenFile
{
    private const int WaitSeconds = 10;
    private const int PauseMilliseconds = 20;

    /// <summary>Repeats a change to a file until whoever has it open lets go, for some seconds.</summary>
    public static void WaitTo(Action change)
    {
        for (var clock = Stopwatch.StartNew(); ; Thread.Sleep(PauseMilliseconds))
        {
            try
            {
                change();
                return;
            }
            catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
            {
                if (!OperatingSystem.IsWindows())
                {
                    throw;
                }

                if (clock.Elapsed.TotalSeconds > WaitSeconds)
                {
                    throw new IOException($"{cause.Message} Close any program that has the file open.", cause);
                }
            }
        }
    }

    /// <summary>Writes a file so that a reader, or a run that is killed, never sees half of it.</summary>
    public static void Replace(string path, Action<string> write)
    {
        string temporary = Path.Combine(
            Path.GetDirectoryName(Path.GetFullPath(path))!,
            $".{Environment.ProcessId}.{Path.GetFileName(path)}"
        );
        try
        {
            write(temporary);
            WaitTo(() => File.Move(temporary, path, overwrite: true));
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"Could not write '{path}': {cause.Message}", cause);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                WaitTo(() => File.Delete(temporary));
            }
        }
    }
}
