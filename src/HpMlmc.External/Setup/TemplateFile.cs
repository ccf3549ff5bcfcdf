using System.Text;
using System.Text.Unicode;

namespace HpMlmc.External.Setup;

/// <summary>A template from a file. What it writes has no byte order mark, which few solvers could read.</summary>
internal sealed class TemplateFile
{
    // An input file that is filled for every solve is far smaller. A larger file is most likely a mesh.
    private const long MostBytes = 16_000_000;

    private readonly TextTemplate _template;
    private readonly Encoding _encoding;
    private readonly UnixFileMode _mode;

    public TemplateFile(string path)
    {
        if (!File.Exists(path) || new FileInfo(path).Length > MostBytes)
        {
            throw new ArgumentException($"The template '{path}' must be a file of at most {MostBytes / 1_000_000} MB.");
        }

        // Latin-1 carries every byte of an older encoding through unchanged.
        byte[] bytes = File.ReadAllBytes(path);
        var unmarked = Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1;
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked);

        // ReplaceLineEndings would also take a form feed, or a byte of an older encoding, for the end of a line.
        string text = reader.ReadToEnd().Replace("\r\n", "\n").Replace("\n", Environment.NewLine);
        _template = new TextTemplate(text, $"The template '{path}'");
        _encoding = reader.CurrentEncoding.Equals(Encoding.Latin1)
            ? Encoding.GetEncoding("latin1", EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
            : Encoding.UTF8;
        _mode = OperatingSystem.IsWindows() ? default : File.GetUnixFileMode(path);
    }

    public void Write(string path, TemplateValues values)
    {
        File.WriteAllBytes(path, _encoding.GetBytes(_template.Fill(values)));
        if (!OperatingSystem.IsWindows() && _mode.HasFlag(UnixFileMode.UserExecute))
        {
            File.SetUnixFileMode(path, _mode);
        }
    }
}
