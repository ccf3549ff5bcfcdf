using System.Security.Cryptography;
using System.Text;

namespace HpMlmc.Storage;

/// <summary>A short SHA-256 of texts. Stored runs and the names of jobs hold it, so it must not change.</summary>
internal static class TextDigest
{
    /// <summary>The first bytes of the hash, in hexadecimal.</summary>
    public static string Of(IEnumerable<string> texts, int bytes) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', texts))), 0, bytes);
}
