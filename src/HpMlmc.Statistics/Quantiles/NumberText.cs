using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace HpMlmc.Statistics;

/// <summary>Numbers as text, in any culture the same and at round-trip precision.</summary>
internal static class NumberText
{
    private const int MaxLength = 2000;

    // Enough that no two laws share a digest by chance, and few enough to read in an error.
    private const int DigestBytes = 8;

    public static string Of(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    public static string Join(ReadOnlySpan<double> values) => string.Join(", ", values.ToArray().Select(Of));

    /// <summary>A computed value, rounded to survive a change of platform.</summary>
    public static string Rounded(double value) => value.ToString("G10", CultureInfo.InvariantCulture);

    public static string Digest(byte[] hash) => $"digest {Convert.ToHexStringLower(hash, 0, DigestBytes)}";

    public static string RoundedDigest(IEnumerable<double> values) =>
        Digest(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join(' ', values.Select(Rounded)))));

    /// <summary>The text itself, or, where it is too long to read, its start and a digest of all of it.</summary>
    public static string Abridge(string text) =>
        text.Length <= MaxLength
            ? text
            : $"{text[..100]}... (SHA-256 {Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))})";
}
