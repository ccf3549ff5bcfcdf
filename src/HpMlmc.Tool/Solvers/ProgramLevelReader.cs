using HpMlmc.External;
using HpMlmc.Tool.Quantities;

namespace HpMlmc.Tool.Solvers;

/// <summary>Reads the keys that a level has under a program.</summary>
internal sealed class ProgramLevelReader(Level level)
{
    private readonly Entry? _launcher = level.Table["launcher"];
    private readonly Entry? _formulas = level.Table["formula"];
    private readonly Entry? _readers = level.Table["quantities"];
    private readonly int? _cores = level.Table["cores"]?.Count();
    private readonly string? _description = level.Table["description"]?.Text();
    private readonly Entry? _meshSize = level.Table["mesh_size"];
    private readonly Entry? _degree = level.Table["degree"];
    private readonly double? _rounding = level.Table["rounding"]?.Positive();

    public Entry? Command { get; } = level.Table["command"];

    public ProgramFiles Files { get; } = new(level.Table);

    /// <summary>Whether formulas stand in for the program.</summary>
    public bool IsFormula => _formulas is not null;

    /// <summary>The words of its own command and its launcher.</summary>
    public IEnumerable<Entry> Words => new[] { Command, _launcher }.SelectMany(line => line?.OneOrMany() ?? []);

    // Whoever states the mesh's size or the degree will want them in a template too.
    private Dictionary<string, object> Values =>
        new[] { _meshSize, _degree }
            .OfType<Entry>()
            .Concat(level.Settings)
            .DistinctBy(entry => entry.Key)
            .ToDictionary(entry => entry.Key, Settings.ValueOf);

    public ProgramLevel ToLevel()
    {
        level.Table.OneOf("formula", "command");
        level.Table.OneOf("formula", "quantities");
        return new(Values)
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

    public Recipe<ProgramOutput> ToRecipe(StudyQuantity<ProgramOutput>[] quantities, IEnumerable<string> inputs)
    {
        var own = OwnSources(quantities);
        string[] names = [.. quantities.Select(quantity => quantity.Name)];
        if (own.Keys.Except(names).FirstOrDefault() is { } unknown)
        {
            throw own[unknown].Place.Slip($"'{unknown}' is no quantity. {Spelling.Advice(unknown, names)}");
        }

        var steps = quantities
            .Select(quantity => (Quantity: quantity, Source: own.GetValueOrDefault(quantity.Name, quantity.Source)))
            .ToLookup(step => IsFormula && step.Source.Formula is null);
        return steps[true].FirstOrDefault(step => step.Quantity.Space is not null).Quantity is { } lacking
            ? throw _formulas!.Slip($"This level needs a formula for '{lacking.Name}' too.")
            : new(steps[false], Values, inputs);
    }

    private Dictionary<string, Source<ProgramOutput>> OwnSources(StudyQuantity<ProgramOutput>[] quantities)
    {
        if (_formulas is null or { Value: Section })
        {
            return ((_formulas ?? _readers)?.Table().Entries ?? []).ToDictionary(
                entry => entry.Key,
                entry => IsFormula ? Source<ProgramOutput>.OfFormula(entry) : entry.Table(SourceReader.OfProgram)
            );
        }

        return quantities.Where(quantity => quantity.Source.Formula is null).ToArray() is [var only]
            ? new() { [only.Name] = Source<ProgramOutput>.OfFormula(_formulas) }
            : throw _formulas.Slip($"Say what each formula gives, as in {{ {quantities[0].Name} = \"...\" }}.");
    }
}
