using System.Text.Json;
using HpMlmc.Options;

namespace HpMlmc.Storage;

/// <summary>
/// The solves from elsewhere that a run draws on. It keeps a copy, so that it resumes without their files.
/// </summary>
/// <param name="Sources">What each path has given.</param>
internal sealed record EarlierSolves(EarlierSolves.Source[] Sources)
{
    private const string Kind = "earlier";

    /// <exception cref="MlmcException">A path cannot be read, or holds another model's solves.</exception>
    public static EarlierSolves For(Study study)
    {
        if (study.Options is { RunDirectory: { } directory, Overwrite: false } && Load(new(directory)) is { } stored)
        {
            return stored;
        }

        // A solve that came twice would confirm itself. Two runs with one seed have nearly the same inputs.
        HashSet<string> taken = [];
        var paths = study.Options.EarlierSolves.Distinct().OrderBy(path => !Directory.Exists(path));
        var sources = paths.Select(path =>
            Directory.Exists(path) ? EarlierRun.Read(study, path, taken) : EarlierTable.Read(study, path)
        );
        return new([
            .. sources.Select(source => study.Options.AcceptChangedModel ? source with { Rounding = 1 } : source),
        ]);
    }

    public static EarlierSolves? Load(RunFolder folder) =>
        Succession.Exists(folder[Kind])
            ? CheckedFile.Read(
                folder[Kind],
                Kind,
                "Restore it, or delete it to have the earlier solves read again.",
                (content, _) =>
                    JsonSerializer.Deserialize(content, StorageJson.Default.EarlierSolves)
                    ?? throw new InvalidDataException("it holds no solves")
            )
            : null;

    public void KeepIn(RunFolder? folder)
    {
        if (folder is not null && Sources.Length > 0 && !Succession.Exists(folder[Kind]))
        {
            CheckedFile.Write(folder[Kind], Kind, content =>
                JsonSerializer.Serialize(content, this, StorageJson.Default.EarlierSolves)
            );
        }
    }

    /// <summary>The solves of one path.</summary>
    /// <param name="Path">The path, as the options gave it.</param>
    /// <param name="Batches">The solves that a fit can take as they are.</param>
    /// <param name="Lone">Those on a level above 0 that lack the level below.</param>
    /// <param name="Rounding">
    /// The share of a value by which solving it again may differ, or 1 to leave it unchecked.
    /// </param>
    /// <param name="Notes">What of it is not used in full, and why.</param>
    internal sealed record Source(
        string Path,
        EarlierBatch[] Batches,
        EarlierBatch[] Lone,
        double Rounding,
        string[] Notes
    );
}
