using System.Runtime.InteropServices;
using HpMlmc.Platform;

namespace HpMlmc.External.Setup;

/// <summary>The links that a system may grant. Deleting either kind leaves its target as it was.</summary>
internal static class FileLink
{
    /// <summary>Makes a symbolic link, unless Windows refuses: it takes a privilege that most users lack.</summary>
    public static bool TrySymbolic(string source, string link)
    {
        try
        {
            _ = Directory.Exists(source)
                ? Directory.CreateSymbolicLink(link, source)
                : File.CreateSymbolicLink(link, source);
        }
        catch (Exception fault) when (OperatingSystem.IsWindows() && FileFault.IsRefusal(fault))
        {
            return false;
        }

        // Wine reports success and makes nothing.
        return !OperatingSystem.IsWindows() || Path.Exists(link);
    }

    /// <summary>Gives a file a second name on Windows, which works within one NTFS volume.</summary>
    public static bool TryHard(string source, string link)
    {
        var file = (FileInfo?)File.ResolveLinkTarget(source, returnFinalTarget: true) ?? new FileInfo(source);

        // Both names share the read-only mark, so the link could be deleted only by taking it off the user's file.
        return !file.IsReadOnly && CreateHardLinkW(link, file.FullName, 0);
    }

    [DllImport("kernel32", CharSet = CharSet.Unicode)]
    private static extern bool CreateHardLinkW(string link, string existing, nint security);
}
