using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>
/// Reads the words and numbers of a Gmsh file, as text or as binary, and knows the place for an error.
/// </summary>
internal sealed class GmshScanner(ReadOnlyMemory<byte> data)
{
    private static readonly SearchValues<byte> Blanks = SearchValues.Create(" \t\r\n\f\v"u8);

    private int _position;
    private bool _swapsBytes;
    private int _sizeBytes;
    private bool _inBinaryData;

    public bool IsBinaryFile { get; private set; }

    public string Section { get; private set; } = "";

    private string EndMark => (Section is GmshFormat1.Nodes or GmshFormat1.Elements ? "$END" : "$End") + Section;

    private ReadOnlySpan<byte> Rest => data.Span[_position..];

    /// <summary>
    /// Moves past the next line that starts with '$', skipping stray text as Gmsh does. False at the end of the file.
    /// </summary>
    public bool NextSection()
    {
        for (SkipBlanks(); !Rest.IsEmpty; SkipBlanks())
        {
            if (Rest[0] == '$')
            {
                Section = Decode(Word()[1..]);
                return true;
            }

            RestOfLine();
        }

        return false;
    }

    public void EndSection()
    {
        _inBinaryData = false;
        string word = Decode(Word());
        if (word != EndMark)
        {
            throw Rest.IsEmpty
                ? Truncated()
                : Error($"Expected {EndMark} but found '{Printable(word)}'. A count in the section is wrong.");
        }
    }

    public void SkipSection()
    {
        int end = Rest.IndexOf(Encoding.UTF8.GetBytes(EndMark));
        _position += end >= 0 ? end : throw Truncated();
    }

    /// <summary>Reads the integer 1 that opens a binary file and shows its byte order.</summary>
    public void BeginBinaryFile(int sizeBytes)
    {
        (IsBinaryFile, _sizeBytes) = (true, sizeBytes);
        BeginData();
        _swapsBytes = Int() switch
        {
            1 => false,
            1 << 24 => true,
            _ => throw Error($"The header says binary, but no binary data follows."),
        };
    }

    /// <summary>In a binary file, reads binary numbers from the next line to the end of the section.</summary>
    public void BeginData()
    {
        if (IsBinaryFile)
        {
            int end = Rest.IndexOf((byte)'\n');
            _position += end >= 0 ? end + 1 : throw Truncated();
            _inBinaryData = true;
        }
    }

    public int Int() => _inBinaryData ? Binary<int>() : Text<int>(NumberStyles.Integer, "an integer");

    /// <summary>A tag before format 4.1, which is 32 bits wide only in binary.</summary>
    public long Tag() => _inBinaryData ? Binary<int>() : Size();

    /// <summary>A count or a tag of format 4.1.</summary>
    public long Size() =>
        !_inBinaryData ? Text<long>(NumberStyles.Integer, "an integer")
        : _sizeBytes == 4 ? Binary<uint>()
        : Binary<long>();

    public double Double() => _inBinaryData ? Binary<double>() : Text<double>(NumberStyles.Float, "a number");

    public void SkipDoubles(int count)
    {
        for (int i = 0; i < count; i++)
        {
            Double();
        }
    }

    public int Count(string what, int numbersEach = 1) => Plausible(Size(), what, numbersEach);

    /// <summary>Refuses a count that the rest of the file cannot hold, before anything is allocated for it.</summary>
    public int Plausible(long count, string what, int numbersEach = 1) =>
        count >= 0 && count <= Rest.Length / (2L * numbersEach)
            ? (int)count
            : throw Error(
                $"The file claims {count} {what}, but only {Rest.Length} bytes follow. It is truncated or miscounted."
            );

    /// <summary>Moves past the keyword if it comes next.</summary>
    public bool Accept(ReadOnlySpan<byte> keyword)
    {
        SkipBlanks();
        bool found = Rest.StartsWith(keyword);
        _position += found ? keyword.Length : 0;
        return found;
    }

    public string RestOfLine()
    {
        var line = Rest.IndexOfAny("\r\n"u8) is >= 0 and var end ? Rest[..end] : Rest;
        _position += line.Length;
        return Decode(line).Trim();
    }

    public InvalidDataException Error(FormattableString cause)
    {
        var before = data.Span[.._position];
        int line = 1 + Math.Max(before.Count((byte)'\n'), before.Count((byte)'\r'));
        string place = IsBinaryFile ? Invariant($"byte {_position}") : Invariant($"line {line}");
        return new($"{place}, in ${Printable(Section)}: {Invariant(cause)}");
    }

    // Gmsh copies a name's bytes from the user's script, so it has that editor's encoding.
    private static string Decode(ReadOnlySpan<byte> text) =>
        (Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text);

    private static string Printable(string text) =>
        string.Concat(text.Take(40).Select(c => char.IsControl(c) ? '?' : c));

    private InvalidDataException Truncated()
    {
        _position = data.Length;
        return Error($"The file is truncated: it ends before {Printable(EndMark)}.");
    }

    private void SkipBlanks() => _position += Rest.IndexOfAnyExcept(Blanks) is >= 0 and var start ? start : Rest.Length;

    private ReadOnlySpan<byte> Word()
    {
        SkipBlanks();
        var word = Rest.IndexOfAny(Blanks) is >= 0 and var end ? Rest[..end] : Rest;
        _position += word.Length;
        return word;
    }

    private T Text<T>(NumberStyles style, string expected)
        where T : struct, System.Numerics.INumberBase<T>
    {
        var word = Word();
        if (Rest.IsEmpty)
        {
            throw Truncated();
        }

        if (T.TryParse(word, style, CultureInfo.InvariantCulture, out var value))
        {
            return value;
        }

        string hint = word[0] == '$' ? " The section is shorter than its counts say." : "";
        throw Error($"Expected {expected} but found '{Printable(Decode(word))}'.{hint}");
    }

    private T Binary<T>()
        where T : unmanaged
    {
        Span<byte> bytes = stackalloc byte[Unsafe.SizeOf<T>()];
        if (Rest.Length < bytes.Length)
        {
            throw Truncated();
        }

        Rest[..bytes.Length].CopyTo(bytes);
        _position += bytes.Length;
        if (_swapsBytes)
        {
            bytes.Reverse();
        }

        return MemoryMarshal.Read<T>(bytes);
    }
}
