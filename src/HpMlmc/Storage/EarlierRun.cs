using System.Collections.Immutable;
using HpMlmc.Analysis;
using HpMlmc.Options;
using HpMlmc.Planning.Rules;
using HpMlmc.Sampling;
using HpMlmc.Statistics;

namespace HpMlmc.Storage;

/// <summary>Reads the kept solves of another run of the same model, whose inputs may have had other laws.</summary>
internal static class EarlierRun
{
    /// <summary>The taken keys and ids are those of the solves that other paths have given.</summary>
    public static EarlierSolves.Source Read(Study study, string path, HashSet<string> taken)
    {
        var folder = new RunFolder(Path.GetFullPath(path));
        var (manifest, ledger) = (Manifest(study, folder), new SampleLedger());
        try
        {
            for (int level = 0; level < manifest.Identity.Levels.Count; level++)
            {
                SampleFile.AddLevelTo(ledger, folder, level, manifest.RunId);
            }

            var listed =
                from stream in ledger.Streams
                from row in ListedDesign.RowsOf(ledger, stream.Level)
                select new EarlierTable.Solve(stream.Level, row.Inputs.ToArray(), row.Fine.ToArray());
            var source = GivenInputs.IsTable(manifest.History)
                ? EarlierTable.Pair(study, path, [.. listed], taken)
                : Drawn(study, path, manifest, ledger, taken);
            return source is { Batches: [], Lone: [], Notes: [] }
                ? source with
                {
                    Notes = ["that run has kept none"],
                }
                : source;
        }
        finally
        {
            ledger.Release();
        }
    }

    private static EarlierSolves.Source Drawn(
        Study study,
        string path,
        RunManifest manifest,
        SampleLedger ledger,
        HashSet<string> taken
    )
    {
        var then = study.With(study.Options with { Seed = manifest.Identity.Seed, SamplesToSkip = [] });
        then.Frozen = manifest.Frozen();
        var inputs = study.Model.Inputs!;
        int[] changed =
        [
            .. Enumerable
                .Range(0, inputs.Units.Count)
                .Where(unit => inputs.Describe()[unit] != manifest.Identity.Inputs[unit]),
        ];
        LawChange[] changes =
        [
            .. changed
                .SelectMany(unit => Enumerable.Range(inputs.Units[unit].Offset, inputs.Units[unit].Length))
                .Select(input => new LawChange(input, manifest.Inputs!.Laws.At(input), study.Space.Laws[input])),
        ];
        string? doubt =
            manifest.ModelChanged ? "that run mixes two models"
            : ledger.Streams.SelectMany(ledger.Blocks).Any(block => block.Skipped > 0)
                ? "that run has skipped failed solves"
            : changed.Any(unit => (manifest.Inputs!.Inverses[unit] ?? study.Map.Inverses[unit]) is not null)
                ? "dependent inputs have changed"
            : changes.Any(change => !change.HasDensities) ? "an input has changed whose law is discrete or has jumps"
            : null;

        double[] ScoresNow(double[] scores, double[] values)
        {
            Array.ForEach(changes, change => scores[change.Input] = change.Now.ScoreOf(values[change.Input]));
            return doubt is null || changes.Length == 0 ? scores : study.Map.ScoresOf(values);
        }

        var given = (
            from stream in ledger.Streams
            let design = then.Design(stream.Design)
            from row in ledger.Blocks(stream).SelectMany(block => ValueRow.All(stream.Group, block))
            let place = design.Locate(stream.Group, stream.Copy, row.Index)
            where place is not null && row.Inputs.Length > 0
            orderby design.KeepsValues descending, row.Index
            select (stream.Group, Id: stream.Sample(then, row.Index), place.Value.Law, Row: row, place.Value.Scores)
        ).ToArray();

        // Two runs with one seed have nearly the same inputs, so the ids tell what repeats.
        var fresh = Array.FindAll(given, solve => taken.Add($"{solve.Id}"));
        var offered = Array.FindAll(fresh, solve => solve.Group.Level < study.LevelCount);
        taken.UnionWith(offered.Select(solve => EarlierSolves.KeyOf(solve.Group.Level, solve.Row.Inputs.Span)));
        var (batches, impossible) = (new List<EarlierBatch>(), 0);
        foreach (
            var same in offered
                .GroupBy(solve => solve.Group)
                .SelectMany(all => all.Take(LocatedSolves.MostOrdinary))
                .GroupBy(solve => (solve.Group, solve.Law))
        )
        {
            var (group, law) = same.Key;
            var kept = same.Select(solve => (solve.Row, Scores: ScoresNow(solve.Scores, solve.Row.Inputs.ToArray())))
                .Where(solve => solve.Scores.All(double.IsFinite))
                .ToArray();
            impossible += same.Count() - kept.Length;
            batches.Add(
                new(
                    group.Level,
                    group.Rank,
                    [.. kept.Select(solve => ImmutableArray.Create(solve.Row.Numbers.Span))],
                    [.. kept.Select(solve => solve.Scores)],
                    doubt is null ? new([.. law.Parts], changes, same.Count()) : null,
                    then.Frozen.WeightsOf(group)
                )
            );
        }

        string[] notes = EarlierSolves.Losses(
            given.Length,
            fresh.Length,
            offered.Length,
            offered.Length - impossible,
            batches
        );
        return new(
            path,
            [.. batches],
            [],
            0,
            doubt is null ? notes : [$"they inform the fit but do not count towards the error, since {doubt}", .. notes]
        );
    }

    private static RunManifest Manifest(Study study, RunFolder folder)
    {
        MlmcException Refusal(string reason) =>
            new($"The earlier solves in '{folder.RunDirectory}' cannot be used: {reason}.");
        if (!folder.HasPlan || folder.RunDirectory == study.Options.RunDirectory)
        {
            throw Refusal(folder.HasPlan ? "it is this run's own directory" : "it holds no run");
        }

        var manifest = RunManifest.Read(folder);
        var (stored, asked) = (
            manifest.Identity,
            RunIdentity.Of(study, Math.Min(manifest.Identity.Levels.Count, study.LevelCount))
        );
        static string Names(IEnumerable<InputUnit> units) =>
            string.Join(
                ", ",
                units.Select(unit => unit.Length > 1 ? Invariant($"{unit.Length} of {unit.Name}") : unit.Name)
            );
        var same = asked with
        {
            Model = study.Options.AcceptChangedModel ? asked.Model : stored.Model,
            Quantities = stored.Quantities,
            Levels = stored.Levels,
        };
        return manifest.Inputs is not { Units: var units }
                ? throw Refusal("that run keeps no inputs. Export its samples as CSV, and name that file")
            : Names(units) != Names(study.Model.Inputs!.Units)
                ? throw Refusal($"the inputs are [{Names(units)}] there and [{Names(study.Model.Inputs.Units)}] here")
            : same.DifferencesTo(asked).FirstOrDefault() is { } difference ? throw Refusal(difference)
            : manifest;
    }
}
