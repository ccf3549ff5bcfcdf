using System.Collections.Concurrent;
using HpMlmc.Platform;

namespace HpMlmc.External.Setup;

/// <summary>Deletes the folders of finished solves. Their results have been read, so it never fails or waits.</summary>
/// <remarks>
/// Windows may refuse to delete a file that is being scanned, or a hard link while another solve reads the same file.
/// Such a folder is tried again as later solves end.
/// </remarks>
internal sealed class FolderRemoval
{
    private readonly ConcurrentQueue<string> _held = new();

    public void Remove(string folder)
    {
        // What holds one folder is likely to hold the others, so a solve meets at most one refusal.
        bool isFree = TryDelete(folder);
        while (isFree && _held.TryDequeue(out string? earlier))
        {
            isFree = TryDelete(earlier);
        }
    }

    private bool TryDelete(string folder)
    {
        try
        {
            // This removes a link, and does not follow it.
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception fault) when (FileFault.MayBeHeld(fault))
        {
            _held.Enqueue(folder);
            return false;
        }
        catch (Exception fault) when (FileFault.IsRefusal(fault))
        {
            // It was never made, or is left for good.
        }

        return true;
    }
}
