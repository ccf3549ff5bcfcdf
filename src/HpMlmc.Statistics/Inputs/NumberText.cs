using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace HpMlmc.Statistics;

/// <summary>Numbers as text, in any culture the same and at round-trip precision.</summary>
internal static class NumberText
{
    private const int MaxLength = 2000;

    public static string Of(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    public static string Join(ReadOnlySpan<double> values) => string.Join(", ", values.ToArray().Select(Of));

    /// <summary>The text itself, or, where it is too long to read, its start and a digest of all of it.</summary>
    public static string Abridge(string text) => text.Length <= MaxLength
        ? text
        : $"{text[..100]}... (SHA-256 {Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))})";
}
