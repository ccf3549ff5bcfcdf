namespace HpMlmc.External;

/// <summary>A file or directory that a solve finds in its folder.</summary>
public sealed class ProgramFile
{
    private ProgramFile(Placing how, string source, string? name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(source);
        How = how;
        Source = Path.TrimEndingDirectorySeparator(Path.GetFullPath(source));
        string[] parts =
        [
            .. (name ?? Path.GetFileName(Source))
                .Split('/', Path.DirectorySeparatorChar)
                .Where(part => part is not ("" or ".")),
        ];
        Name =
            parts.Length == 0 || parts.Contains("..") || Path.IsPathRooted(name)
                ? throw new ArgumentException($"'{name ?? source}' is no name inside a solve's folder.", nameof(name))
                : string.Join('/', parts);
    }

    internal enum Placing
    {
        Copy,
        Template,
        Link,
    }

    internal Placing How { get; }

    internal string Source { get; }

    internal string Name { get; }

    /// <summary>A text file whose <c>{{ name }}</c> are filled in for each solve.</summary>
    /// <param name="source">The template.</param>
    /// <param name="name">
    /// Its name in the solve's folder, such as "system/controlDict". By default it keeps its own.
    /// </param>
    public static ProgramFile Template(string source, string? name = null) => new(Placing.Template, source, name);

    /// <summary>A file or directory that is copied, because the program may change it.</summary>
    /// <param name="source">The file or directory.</param>
    /// <param name="name">Its name in the solve's folder. By default it keeps its own.</param>
    public static ProgramFile Copy(string source, string? name = null) => new(Placing.Copy, source, name);

    /// <summary>A link to a file or directory that the program only reads, such as a large mesh.</summary>
    /// <remarks>
    /// It is a symbolic link. Where Windows allows none, each file gets a hard link, or is copied if it is read-only or
    /// on another drive.
    /// </remarks>
    /// <param name="source">The file or directory.</param>
    /// <param name="name">Its name in the solve's folder. By default it keeps its own.</param>
    public static ProgramFile Link(string source, string? name = null) => new(Placing.Link, source, name);
}
