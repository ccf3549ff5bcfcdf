using System.Collections.Immutable;
using System.Text.Json;
using HpMlmc.Analysis;
using HpMlmc.Options;
using HpMlmc.Statistics;

namespace HpMlmc.Storage;

/// <summary>
/// The solves from elsewhere that a run draws on. It keeps a copy, so that it resumes without their files.
/// </summary>
/// <param name="Sources">What each path has given.</param>
internal sealed record EarlierSolves(EarlierSolves.Source[] Sources)
{
    private const string Kind = "earlier";

    private bool IsKept { get; init; }

    /// <exception cref="MlmcException">A path cannot be read, or holds another model's solves.</exception>
    public static EarlierSolves For(Study study)
    {
        var solves =
            study.Options is { RunDirectory: { } directory, Overwrite: false } && Load(new(directory)) is { } stored
                ? stored with
                {
                    IsKept = true,
                }
                : Read(study);
        return study.Options.AcceptChangedModel && solves.Sources.Any(source => source.Rounding is not null)
            ? new([.. solves.Sources.Select(source => source.Unchecked())])
            : solves;
    }

    /// <summary>Tells a solve from all others. Adding zero turns −0 into 0.</summary>
    public static string KeyOf(int level, ReadOnlySpan<double> inputs) =>
        Invariant($"{level}: {NumberText.Join([.. inputs.ToArray().Select(input => input + 0.0)])}");

    /// <summary>A solve as a run would keep it, with any values that the level below has given.</summary>
    public static ImmutableArray<double> RowOf(Study study, int level, double[] fine, double[]? below, double[] inputs)
    {
        var layout = study.Layout(level);
        var coarse = layout
            .Spaces.Where(_ => below is not null)
            .SelectMany(
                (_, quantity) => layout.Prolonged(quantity, [.. layout.Below!.Slice(below.AsSpan(), quantity)])
            );
        return [0, .. fine, .. coarse, 0, .. inputs];
    }

    /// <summary>Says what a path has lost, given how many solves were left after each step in turn.</summary>
    public static string[] Losses(int given, int fresh, int offered, int possible, IEnumerable<EarlierBatch> used)
    {
        (int Count, string Reason)[] losses =
        [
            (given - fresh, "they repeat others"),
            (fresh - offered, "this run lacks their level"),
            (offered - possible, "their inputs cannot occur now"),
            (
                possible - used.Sum(batch => batch.Rows.Length),
                Invariant($"a level takes at most {LocatedSolves.MostOrdinary}")
            ),
        ];
        return [.. losses.Where(loss => loss.Count > 0).Select(loss => Loss(loss.Count, loss.Reason))];
    }

    public static string Loss(int count, string reason) =>
        Invariant($"{count} {(count == 1 ? "is" : "are")} not used, since {reason}");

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
        if (folder is not null && Sources.Length > 0 && !IsKept)
        {
            CheckedFile.Write(folder[Kind], Kind, content =>
                JsonSerializer.Serialize(content, this, StorageJson.Default.EarlierSolves)
            );
        }
    }

    private static EarlierSolves Read(Study study)
    {
        // A solve that came twice would confirm itself. Runs go first, since only theirs can count towards an error.
        HashSet<string> taken = [];
        return new([
            .. study
                .Options.EarlierSolves.Distinct()
                .OrderBy(path => !Directory.Exists(path))
                .Select(path =>
                    Directory.Exists(path) ? EarlierRun.Read(study, path, taken) : EarlierTable.Read(study, path, taken)
                ),
        ]);
    }

    /// <summary>The solves of one path.</summary>
    /// <param name="Path">The path, as the options gave it.</param>
    /// <param name="Batches">The solves that a fit can take as they are.</param>
    /// <param name="Lone">Those on a level above 0 that lack the level below.</param>
    /// <param name="Rounding">
    /// The share of a value by which solving it again may differ, or null to leave it unchecked.
    /// </param>
    /// <param name="Notes">What of it is not used in full, and why.</param>
    internal sealed record Source(
        string Path,
        EarlierBatch[] Batches,
        EarlierBatch[] Lone,
        double? Rounding,
        string[] Notes
    )
    {
        /// <summary>The solves as another model's, which can still inform a fit.</summary>
        public Source Unchecked() =>
            this with
            {
                Batches = [.. Batches.Select(batch => batch with { Origin = null })],
                Rounding = null,
                Notes = [.. Notes, "they are unchecked and only inform the fit, since a changed model is accepted"],
            };
    }
}
