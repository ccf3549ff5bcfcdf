namespace HpMlmc.External.Setup;

/// <summary>Finds a program from this process's directory, since a solve starts in another.</summary>
internal static class ProgramPath
{
    /// <summary>The full path, or null if there is no such file. A bare name is looked for on the PATH first.</summary>
    public static string? Find(string program)
    {
        string? search = Path.GetFileName(program) == program ? Environment.GetEnvironmentVariable("PATH") : null;
        string[] directories = search?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) ?? [];
        string[] endings = OperatingSystem.IsWindows() ? ["", ".exe"] : [""];
        return directories
            .Append(".")
            .SelectMany(directory => endings.Select(ending => Path.Combine(directory, program + ending)))
            .Select(Path.GetFullPath)
            .FirstOrDefault(File.Exists);
    }
}
