using HpMlmc.Platform;

namespace HpMlmc.Galerkin;

/// <summary>Writes files so that no reader, and no kill, meets half of one.</summary>
internal static class WholeFile
{
    /// <summary>Makes the folder, and replaces the file only once the new one is complete.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path);
        string temporary = HeldFiles.TemporaryName(path);
        try
        {
            using (var stream = File.Create(temporary))
            {
                write(stream);
            }

            HeldFiles.Await(() => HeldFiles.Replace(temporary, path));
        }
        finally
        {
            HeldFiles.DeleteIfPossible(temporary);
        }
    }
}
