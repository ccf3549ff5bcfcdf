namespace HpMlmc.External.Setup;

/// <summary>Finds a program from this process's directory, since a solve starts in another.</summary>
internal static class ProgramPath
{
    // Files with PATHEXT's other endings, such as .js, are opened by a program and cannot be started.
    private static readonly string[] Startable = [".com", ".exe", ".bat", ".cmd"];

    /// <summary>The full path, or null if there is no such file. A bare name is looked for on the PATH first.</summary>
    public static string? Find(string program)
    {
        string? search = Path.GetFileName(program) == program ? Environment.GetEnvironmentVariable("PATH") : null;
        string[] directories = [.. search?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) ?? [], "."];
        if (!OperatingSystem.IsWindows())
        {
            return FirstIn(directories, [program]);
        }

        // A file with no ending comes last, since it is usually the script for Unix that stands beside a wrapper.
        directories = [.. directories.Select(directory => directory.Trim('"'))];
        string[] names = IsStartable(Path.GetExtension(program)) ? [] : [.. Endings().Select(end => program + end)];
        return FirstIn(directories, names) ?? FirstIn(directories, [program]);
    }

    private static string? FirstIn(string[] directories, string[] names) =>
        directories
            .SelectMany(directory => names.Select(name => Path.GetFullPath(Path.Combine(directory, name))))
            .FirstOrDefault(File.Exists);

    private static bool IsStartable(string ending) => Startable.Contains(ending, StringComparer.OrdinalIgnoreCase);

    private static IEnumerable<string> Endings() =>
        (Environment.GetEnvironmentVariable("PATHEXT") ?? "")
            .ToLowerInvariant()
            .Split(';', StringSplitOptions.TrimEntries)
            .Where(IsStartable)
            .Union(Startable);
}
