using HpMlmc.Platform;

namespace HpMlmc.Storage;

/// <summary>Puts a stored file's new version in place, even while the old one cannot be replaced.</summary>
/// <remarks>
/// A backup may hold a file on Windows for any time. The new version then stands beside it as its successor, which
/// readers prefer, until a later write or run finds the way free. The successor also covers the moment in which an open
/// file is moved aside, so that a reader, or a run that was killed then, always finds a whole version.
/// </remarks>
internal static class Succession
{
    private const string Suffix = ".next";

    // A file escapes a reader only if it is renamed between the look and the opening, which will not happen so often.
    private const int MostLooks = 8;

    public static void Install(string finished, string path)
    {
        string successor = path + Suffix;
        if (File.Exists(successor) || !Try(() => File.Move(finished, path, overwrite: true)))
        {
            HeldFiles.Await(() => HeldFiles.Replace(finished, successor));
            Promote(successor);
        }
    }

    /// <summary>Gives a folder's successors their proper names, as far as that is possible.</summary>
    public static void Settle(string folder) => Array.ForEach(Directory.GetFiles(folder, "*" + Suffix), Promote);

    // A successor may take the proper name between the first two looks.
    public static bool Exists(string path) => File.Exists(path) || File.Exists(path + Suffix) || File.Exists(path);

    /// <summary>The file that is read for a path.</summary>
    public static string Latest(string path) => File.Exists(path + Suffix) ? path + Suffix : path;

    public static bool IsSuccessor(string path) => path.EndsWith(Suffix, StringComparison.Ordinal);

    public static FileStream OpenLatest(string path, int bufferBytes)
    {
        FileStream Open() => new(Latest(path), FileMode.Open, FileAccess.Read, HeldFiles.ShareAll, bufferBytes);

        for (int look = 1; ; look++)
        {
            try
            {
                return HeldFiles.Await(Open);
            }
            catch (FileNotFoundException) when (look < MostLooks && Exists(path)) { }
        }
    }

    private static void Promote(string successor) =>
        Try(() => HeldFiles.Replace(successor, successor[..^Suffix.Length]));

    private static bool Try(Action move)
    {
        try
        {
            move();
            return true;
        }
        catch (Exception cause) when (FileFault.MayBeHeld(cause))
        {
            return false;
        }
    }
}
