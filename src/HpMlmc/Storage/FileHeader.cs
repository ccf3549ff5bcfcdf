using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace HpMlmc.Storage;

/// <summary>The line "hpmlmc KIND FORMAT LENGTH CRC32C" that a checked file starts with.</summary>
internal sealed partial record FileHeader(string Kind, int Format, long Length, uint Checksum)
{
    private const int LongestLine = 80;

    /// <summary>Whether the line has been given the end CR LF, as the content may then have been too.</summary>
    public bool EndsInCrLf { get; private init; }

    /// <summary>Reads the line, with any byte order mark and line end, and leaves the file after it.</summary>
    /// <exception cref="MlmcException">
    /// The file is of a newer format. The inner exception is a <see cref="NotSupportedException"/>.
    /// </exception>
    /// <exception cref="InvalidDataException">There is no such line.</exception>
    public static FileHeader Read(FileStream file, string path)
    {
        Span<byte> start = stackalloc byte[LongestLine];
        start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        var line = Line().Match(Encoding.Latin1.GetString(start));
        int format = line.Success ? int.Parse(line.Groups["format"].ValueSpan, CultureInfo.InvariantCulture) : 0;
        if (format > CheckedFile.Format)
        {
            throw new MlmcException(
                $"'{path}' has format {format}, and this version of HpMlmc reads up to format {CheckedFile.Format}. "
                    + "Use a newer version.",
                new NotSupportedException($"Format {format} is unknown.")
            );
        }

        if (!line.Groups["end"].Success)
        {
            throw new InvalidDataException(start.IsEmpty ? "it is empty" : "its first line is wrong");
        }

        file.Position = line.Length;
        return new FileHeader(
            line.Groups["kind"].Value,
            format,
            long.Parse(line.Groups["length"].ValueSpan, CultureInfo.InvariantCulture),
            uint.Parse(line.Groups["checksum"].ValueSpan, NumberStyles.HexNumber, CultureInfo.InvariantCulture)
        )
        {
            EndsInCrLf = line.Groups["end"].Length == 2,
        };
    }

    /// <summary>The line. Its size is fixed, so that it can be filled in once the content has been written.</summary>
    public byte[] ToBytes() =>
        Encoding.ASCII.GetBytes(Invariant($"hpmlmc {Kind} {Format} {Length:d15} {Checksum:x8}\n"));

    // Only the first three words are required, so that a newer format can change the rest and still be recognised.
    [GeneratedRegex(
        @"^(\xEF\xBB\xBF)?hpmlmc (?<kind>[a-z]+) (?<format>[1-9][0-9]{0,8})"
            + @"( (?<length>[0-9]{1,18}) (?<checksum>[0-9a-f]{8})(?<end>\r\n|\n|\r))?"
    )]
    private static partial Regex Line();
}
