using System.Collections.Immutable;
using System.Globalization;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using HpMlmc.Models;
using HpMlmc.Options;

namespace HpMlmc.Storage;

/// <summary>Everything that decides what a sample is, as lines of text to compare.</summary>
internal sealed record RunIdentity(
    long Seed,
    SamplingMethod Sampling,
    string? Model,
    IReadOnlyList<string> Inputs,
    IReadOnlyList<string> Quantities,
    IReadOnlyList<string> Levels,
    TableShape? Table = null,
    IReadOnlyDictionary<string, string>? Fallbacks = null
)
{
    private const string PartSeparator = "; ";
    private const string Scalar = "scalar";

    public static RunIdentity Of(Study study, int levelCount) =>
        new(
            study.Options.Seed,
            study.Options.Sampling,
            study.Options.ModelName,
            study.Model.Inputs?.Describe() ?? ["a random stream"],
            [.. study.Model.Quantities.Select(quantity => quantity.Name)],
            [.. Enumerable.Range(0, levelCount).Select(level => Describe(study.Layout(level)))],
            study.Table,
            study.Fallbacks
        );

    /// <summary>Formats 1 and 2 store no fallbacks, since a table answered all their questions.</summary>
    public IReadOnlyDictionary<string, string> KnownFallbacks() =>
        Fallbacks
        ?? (
            Table is null
                ? []
                : new Dictionary<string, string> { [Study.EveryStatistic] = "an earlier release began this run" }
        );

    /// <summary>Makes a study go on with this stored run, keeping what the run has kept so far.</summary>
    /// <exception cref="MlmcException">The study is another one.</exception>
    public void Join(Study study, RunFolder folder)
    {
        if (Join(study) is { } differences)
        {
            throw new MlmcException(folder.HoldsAnotherStudy(differences));
        }
    }

    /// <summary>The same, but it gives what differs, or null if nothing does.</summary>
    public string? Join(Study study)
    {
        study.Fallbacks = KnownFallbacks();
        study.Table = study.AskedTable is { } needed && Table?.Covers(needed) != true ? needed : Table;
        var asked = Of(study, Math.Min(Levels.Count, study.LevelCount));
        return string.Join(", and ", DifferencesTo(asked)) is { Length: > 0 } text ? text : null;
    }

    /// <summary>
    /// What differs between this, a stored run, and the one asked for. Levels that only one has do not count.
    /// </summary>
    public IEnumerable<string> DifferencesTo(RunIdentity asked)
    {
        static string Names(IEnumerable<string> names) => $"['{string.Join("', '", names)}']";
        static string Name(string? model) => model is null ? "unnamed" : $"'{model}'";

        (string What, string Stored, string Asked)[] facts =
        [
            ("the seed", Invariant($"{Seed}"), Invariant($"{asked.Seed}")),
            ("the sampling", $"{Sampling}", $"{asked.Sampling}"),
            ("the model", Name(Model), Name(asked.Model)),
            ("the list of quantities", Names(Quantities), Names(asked.Quantities)),
            ("what is kept of each sample", TableShape.Describe(Table), TableShape.Describe(asked.Table)),
        ];
        return
        [
            .. facts
                .Where(fact => fact.Stored != fact.Asked)
                .Select(fact => $"{fact.What} is {fact.Stored} there and {fact.Asked} here"),
            .. InputDifferences.Between(Inputs, asked.Inputs),
            // Other quantities make every level differ too.
            .. Levels
                .Zip(Quantities.SequenceEqual(asked.Quantities) ? asked.Levels : [])
                .Index()
                .Where(level => level.Item.First != level.Item.Second)
                .Take(1)
                .Select(level => LevelDifference(level.Index, level.Item.First, level.Item.Second)),
        ];
    }

    /// <summary>The text of each quantity's space on a level. Equal texts mean equal spaces.</summary>
    public string[] SpacesOn(int level) => Parts(Levels[level])[^Quantities.Count..];

    /// <summary>How many values each quantity has on a level.</summary>
    public int[] LengthsOn(int level) =>
        Array.ConvertAll(SpacesOn(level), space =>
            space == Scalar ? 1 : int.Parse(space.Split(' ')[0], CultureInfo.InvariantCulture)
        );

    /// <summary>A level's text is the solver's description, followed by the space of each quantity.</summary>
    private static string[] Parts(string level) => level[1..^1].Split(PartSeparator);

    private string LevelDifference(int level, string there, string here)
    {
        string Solver(string text) => $"[{string.Join(PartSeparator, Parts(text)[..^Quantities.Count])}]";
        if (Solver(there) != Solver(here))
        {
            return $"level {level} is {Solver(there)} there and {Solver(here)} here";
        }

        var spaces = Quantities.Zip(Parts(there)[^Quantities.Count..], Parts(here)[^Quantities.Count..]);
        string name = spaces.First(space => space.Second != space.Third).First;
        return $"the quantity '{name}' has another length, other coordinates or other weights on level {level}";
    }

    private static string Describe(LevelLayout layout)
    {
        var info = layout.Info;
        IEnumerable<string?> parts =
        [
            info.Description,
            info.Degree is null ? null : Invariant($"q = {info.Degree}"),
            info.Fingerprint,
        ];
        return $"[{string.Join(PartSeparator, parts.OfType<string>().Concat(layout.Spaces.Select(Describe)))}]";
    }

    private static string Describe(QuantitySpace space)
    {
        if (space.Kind == QuantityKind.Scalar)
        {
            return Scalar;
        }

        // The numbers are hashed in single precision, since their last bits may differ on another machine.
        ImmutableArray<double>[] parts = [.. new[] { space.Weights, space.X1, space.X2 }.Where(part => !part.IsEmpty)];
        double negligible = 1e-9 * parts.Max(part => Math.Abs(TensorPrimitives.MaxMagnitude(part.AsSpan())));
        uint checksum = 0;
        foreach (var part in parts)
        {
            foreach (double value in part)
            {
                float rounded = Math.Abs(value) < negligible ? 0 : (float)value;
                checksum = Crc32C.Of(MemoryMarshal.AsBytes(new ReadOnlySpan<float>(in rounded)), checksum);
            }
        }

        return Invariant($"{space.Length} values, checksum {checksum:x8}");
    }
}
