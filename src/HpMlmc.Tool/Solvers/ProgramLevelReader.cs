using HpMlmc.External;

namespace HpMlmc.Tool.Solvers;

/// <summary>Reads the keys that a level has under a program.</summary>
internal sealed class ProgramLevelReader(Level level)
{
    /// <summary>The keys that say how a program is run.</summary>
    public static readonly string[] RunKeys = ["command", "launcher", "templates", "links", "copies"];

    private readonly Entry? _launcher = level.Table["launcher"];
    private readonly int? _cores = level.Table["cores"]?.Count();
    private readonly string? _description = level.Table["description"]?.Text();
    private readonly Entry? _meshSize = level.Table["mesh_size"];
    private readonly Entry? _degree = level.Table["degree"];
    private readonly double? _rounding = level.Table["rounding"]?.Positive();

    public Level Level => level;

    public Entry? Command { get; } = level.Table["command"];

    public ProgramFiles Files { get; } = new(level.Table);

    /// <summary>The words of its own command and its launcher.</summary>
    public IEnumerable<Entry> Words => new[] { Command, _launcher }.SelectMany(line => line?.OneOrMany() ?? []);

    /// <summary>
    /// What its templates may name. Whoever states the mesh's size or the degree will want them there.
    /// </summary>
    public IEnumerable<Entry> Values =>
        new[] { _meshSize, _degree }.OfType<Entry>().Concat(level.Settings).DistinctBy(entry => entry.Key);

    public ProgramLevel ToLevel()
    {
        Array.ForEach(RunKeys, key => level.Table.OneOf("formula", key));
        return new(Values.ToDictionary(entry => entry.Key, Settings.ValueOf))
        {
            Command = Command is null ? [] : CommandLine.Read(Command),
            Launcher = _launcher is null ? [] : CommandLine.Read(_launcher),
            Files = Files.Files,
            Cores = _cores,
            Work = level.Work,
            Description = _description,
            MeshSize = _meshSize?.Positive(),
            Degree = _degree?.Count(0),
            Rounding = _rounding,
        };
    }
}
