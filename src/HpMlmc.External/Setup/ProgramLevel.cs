namespace HpMlmc.External;

/// <summary>
/// One level of a program: its settings, as in <c>new() { ["cells"] = 64 }</c>, and how it is started.
/// </summary>
public sealed class ProgramLevel
{
    /// <summary>Makes a level whose settings follow in braces.</summary>
    public ProgramLevel() { }

    /// <summary>Makes a level from settings whose names are not known until the program runs.</summary>
    /// <param name="settings">The settings for the templates.</param>
    public ProgramLevel(IEnumerable<KeyValuePair<string, object>> settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        foreach ((string name, object value) in settings)
        {
            this[name] = value;
        }
    }

    /// <summary>
    /// The cores that a solve occupies, such as its MPI ranks. No more solves start than fit. With null it is one.
    /// </summary>
    public int? Cores { get; init; }

    /// <summary>
    /// What stands before the program on the command line, such as <c>["mpirun", "-n", "{{ cores }}"]</c>.
    /// </summary>
    public IReadOnlyList<string> Launcher { get; init; } = [];

    /// <summary>
    /// Another program for this level, such as a cheap model, and its arguments. With none it runs the usual one.
    /// </summary>
    public IReadOnlyList<string> Command { get; init; } = [];

    /// <summary>
    /// This level's own files, such as its mesh. One of the same name as a file of the program replaces that.
    /// </summary>
    public IReadOnlyList<ProgramFile> Files { get; init; } = [];

    /// <summary>
    /// The work of one solve, stated on all levels or on none. It makes a run reproducible to the bit. With null the
    /// work is the measured time on all its cores.
    /// </summary>
    public double? Work { get; init; }

    /// <inheritdoc cref="LevelInfo.Description"/>
    public string? Description { get; init; }

    /// <inheritdoc cref="LevelInfo.MeshSize"/>
    public double? MeshSize { get; init; }

    /// <inheritdoc cref="LevelInfo.Degree"/>
    public int? Degree { get; init; }

    /// <inheritdoc cref="LevelInfo.Rounding"/>
    /// <remarks>What a template's fixed fields lose, as in <c>{{ a | width 8 }}</c>, counts if it is more.</remarks>
    public double? Rounding { get; init; }

    internal SortedDictionary<string, object> Settings { get; } = new(StringComparer.Ordinal);

    /// <summary>A setting for the templates: a number, a text, true or false, or a list of these.</summary>
    /// <param name="name">Its name in the templates.</param>
    public object this[string name]
    {
        get => Settings[name];
        init => Settings[name] = value ?? throw new ArgumentException($"The setting '{name}' is null.", nameof(value));
    }
}
