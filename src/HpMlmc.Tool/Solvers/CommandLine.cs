namespace HpMlmc.Tool.Solvers;

/// <summary>Reads a command or a launcher, which is a list of words that no shell sees.</summary>
internal static class CommandLine
{
    private static readonly string[] ShellSigns = ["<", ">", ">>", "2>", "2>&1", "|", "&&"];

    public static string[] Read(Entry entry)
    {
        if (entry.Value is not List<Entry> { Count: > 0 } words)
        {
            throw entry.Not("a list with a text for each word, such as [\"python3\", \"solve.py\"]");
        }

        if (words.Find(word => ShellSigns.Contains(word.Value)) is { } sign)
        {
            throw sign.Slip(
                $"No shell reads the command, so '{sign.Value}' does not work. What the program prints is read anyway, "
                    + "and 'standard_input' names a file for it to read. For more, run a script."
            );
        }

        return [Program(words[0]), .. words.Skip(1).Select(Word)];
    }

    /// <summary>A number stands for its digits.</summary>
    public static string Word(Entry entry) => entry.Value is string or long or double ? $"{entry.Value}" : entry.Text();

    /// <summary>Warns of an argument that names a file which the solve's folder will lack.</summary>
    public static void CheckFiles(Entry command, Func<string, bool> isProvided)
    {
        foreach (var word in command.List().Skip(1))
        {
            if (
                word.Value is string path
                && !Path.IsPathRooted(path)
                && File.Exists(Path.Combine(word.File.Folder, path))
                && !isProvided(path)
            )
            {
                word.Warn(
                    $"Each solve runs in a folder of its own, which lacks '{path}'. If the program reads it, list it "
                        + "in 'links' or 'templates'."
                );
            }
        }
    }

    /// <summary>A path starts from the study's folder. A bare name is looked for there, and then on the PATH.</summary>
    private static string Program(Entry entry)
    {
        string name = entry.Text();
        string[] endings = OperatingSystem.IsWindows() ? ["", ".exe", ".bat", ".cmd"] : [""];
        return name.Contains("{{") ? name
            : Path.GetFileName(name) != name || endings.Any(end => File.Exists(entry.FullPath() + end))
                ? entry.FullPath()
            : name;
    }
}
