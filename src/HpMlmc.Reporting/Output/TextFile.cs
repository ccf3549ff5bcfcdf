using System.Text;
using HpMlmc.Platform;

namespace HpMlmc.Reporting.Output;

/// <summary>Opens the file of a report.</summary>
internal static class TextFile
{
    public static StreamWriter Create(string path, Encoding encoding)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        string file = Path.GetFullPath(path);
        if (Directory.Exists(file) || Path.EndsInDirectorySeparator(file))
        {
            throw new IOException($"'{path}' is a directory. A report needs the name of a file.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(file)!);
        return HeldFiles.Await(() => new StreamWriter(file, append: false, encoding));
    }
}
