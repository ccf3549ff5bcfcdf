using System.Collections.Concurrent;
using System.Security.Cryptography;
using HpMlmc.Platform;
using HpMlmc.Storage;

namespace HpMlmc.External.Setup;

/// <summary>Hashes what a level is made of. A file that several levels share is read once.</summary>
internal sealed class ContentHash
{
    private const int DigestBytes = 8;

    // Every task on a cluster computes the hash, so for a larger file only its size and date are hashed.
    private const long MostBytesRead = 100_000_000;

    private readonly ConcurrentDictionary<string, string> _paths = new();

    public static string Of(IEnumerable<string> texts) => TextDigest.Of(texts, DigestBytes);

    public string OfPath(string path) => _paths.GetOrAdd(path, Directory.Exists(path) ? OfDirectory : OfFile);

    /// <summary>
    /// A directory may hold a whole database, so its files are known by their names, sizes and dates.
    /// </summary>
    private static string OfDirectory(string path) =>
        Of(
            new DirectoryInfo(path)
                .EnumerateFiles("*", new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 })
                .Select(file => $"{Path.GetRelativePath(path, file.FullName)} {Stamp(file)}")
                .Order(StringComparer.Ordinal)
        );

    private static string OfFile(string path)
    {
        var file = (FileInfo?)File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path);
        try
        {
            // Devices and pipes have no length, and reading them might never end.
            if (file.Length is > 0 and <= MostBytesRead)
            {
                using var content = file.Open(FileMode.Open, FileAccess.Read, HeldFiles.ShareAll);
                return Convert.ToHexStringLower(SHA256.HashData(content), 0, DigestBytes);
            }
        }
        catch (Exception fault) when (fault is UnauthorizedAccessException or IOException)
        {
            // A licensed program may be executable but not readable.
        }

        return Stamp(file);
    }

    private static string Stamp(FileInfo file) =>
        file is { Exists: true, Length: > 0 } ? Invariant($"{file.Length} {file.LastWriteTimeUtc.Ticks}") : "";
}
