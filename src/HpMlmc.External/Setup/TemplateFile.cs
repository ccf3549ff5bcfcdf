using System.Text;
using System.Text.Unicode;
using HpMlmc.External.Templates;

namespace HpMlmc.External.Setup;

/// <summary>A template from a file. What it writes has no byte order mark, which few solvers could read.</summary>
internal sealed class TemplateFile
{
    // An input file that is filled for every solve is far smaller. A larger file is most likely a mesh.
    private const long MostBytes = 16_000_000;

    private static readonly Encoding StrictUtf8 = new UTF8Encoding(false, throwOnInvalidBytes: true);

    // Latin-1 carries every byte of an older encoding through unchanged.
    private static readonly Encoding Latin1 = Encoding.GetEncoding(
        "latin1",
        EncoderFallback.ExceptionFallback,
        DecoderFallback.ExceptionFallback
    );

    private readonly string _origin;
    private readonly Encoding _encoding;
    private readonly UnixFileMode _mode;

    public TemplateFile(string path)
    {
        _origin = $"The template '{path}'";
        if (!File.Exists(path) || new FileInfo(path).Length > MostBytes)
        {
            throw new ArgumentException($"{_origin} must be a file of at most {MostBytes / 1_000_000} MB.");
        }

        (string text, _encoding) = Decode(File.ReadAllBytes(path));

        // ReplaceLineEndings would also take a form feed, or a byte of an older encoding, for the end of a line.
        Template = new TextTemplate(
            text.Replace("\r\n", "\n").Replace("\n", Environment.NewLine),
            _origin,
            isFile: true
        );
        _mode = OperatingSystem.IsWindows() ? default : File.GetUnixFileMode(path);
    }

    public TextTemplate Template { get; }

    public void Write(string path, TemplateValues values)
    {
        try
        {
            File.WriteAllBytes(path, _encoding.GetBytes(Template.Fill(values)));
        }
        catch (EncoderFallbackException fault)
        {
            throw new SolverUnavailableException(
                $"{_origin} gets a character that its encoding lacks. Save it as UTF-8, or change the setting.",
                fault
            );
        }

        if (!OperatingSystem.IsWindows() && _mode.HasFlag(UnixFileMode.UserExecute))
        {
            File.SetUnixFileMode(path, _mode);
        }
    }

    /// <summary>UTF-16 or UTF-32, known by its mark or else by the zero bytes of its first two characters.</summary>
    private static Encoding? WideEncoding(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(bigEndian: false, true, throwOnInvalidCharacters: true),
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, true, throwOnInvalidCharacters: true),
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => new UnicodeEncoding(
                bigEndian: false,
                true,
                throwOnInvalidBytes: true
            ),
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => new UnicodeEncoding(
                bigEndian: true,
                true,
                throwOnInvalidBytes: true
            ),
            _ => null,
        };

    private (string Text, Encoding Written) Decode(ReadOnlySpan<byte> bytes)
    {
        var wide = WideEncoding(bytes);
        var mark = (wide ?? Encoding.UTF8).Preamble;
        bytes = bytes.StartsWith(mark) ? bytes[mark.Length..] : bytes;
        var written = wide is not null || Utf8.IsValid(bytes) ? StrictUtf8 : Latin1;
        try
        {
            return ((wide ?? written).GetString(bytes), written);
        }
        catch (DecoderFallbackException fault)
        {
            throw new ArgumentException($"{_origin} starts as {wide!.WebName}, and is not. Save it as UTF-8.", fault);
        }
    }
}
