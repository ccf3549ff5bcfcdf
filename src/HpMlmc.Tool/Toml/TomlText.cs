using System.Text;

namespace HpMlmc.Tool.Toml;

/// <summary>Turns a file into text, whatever its byte order mark and its line ends.</summary>
internal static class TomlText
{
    // A study is written by hand. A larger file is something else, such as a mesh.
    private const int MostCharacters = 1_000_000;

    // What the decoder puts in the place of a byte that it cannot read.
    private const char Unreadable = '\uFFFD';

    public static string Read(TomlFile file, string path)
    {
        if (!File.Exists(path))
        {
            throw file.Slip(
                null,
                Directory.Exists(path) ? "This is a folder. Name the study file." : "There is no such file."
            );
        }

        // A pipe has no length, so the limit is on what is read.
        using var reader = new StreamReader(path, Encoding.UTF8, detectEncodingFromByteOrderMarks: true);
        char[] buffer = new char[MostCharacters + 1];
        int length = reader.ReadBlock(buffer);
        if (length > MostCharacters)
        {
            throw file.Slip(null, $"A study file may have at most {MostCharacters:N0} characters.");
        }

        string text = new string(buffer, 0, length).Replace("\r\n", "\n").Replace('\r', '\n');
        return text.AsSpan().IndexOfAny(Unreadable, '\0') is >= 0 and var at
            ? throw file.Slip(text.AsSpan(0, at).Count('\n') + 1, "This is not UTF-8 text. Save the file as UTF-8.")
            : text;
    }
}
