using System.Collections.Immutable;
using HpMlmc.Analysis;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Statistics;

namespace HpMlmc.Storage;

/// <summary>Reads the kept solves of another run of the same model, whose inputs may have had other laws.</summary>
internal static class EarlierRun
{
    /// <summary>The taken ids are those of the samples that other runs have given.</summary>
    public static EarlierSolves.Source Read(Study study, string path, HashSet<string> taken)
    {
        var folder = new RunFolder(Path.GetFullPath(path));
        var manifest = Manifest(study, folder);
        var then = study.With(study.Options with { Seed = manifest.Identity.Seed, SamplesToSkip = [] });
        then.Frozen = manifest.Frozen();
        var ledger = new SampleLedger();
        for (int level = 0; level < Math.Min(manifest.Identity.Levels.Count, study.LevelCount); level++)
        {
            SampleFile.AddLevelTo(ledger, folder, level, manifest.RunId);
        }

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
            study.Options.AcceptChangedModel || manifest.ModelChanged ? "the model may have changed"
            : ledger.Streams.SelectMany(ledger.Blocks).Any(block => block.Skipped > 0)
                ? "that run has skipped failed solves"
            : changes.Any(change => (change.Then.Steps ?? change.Now.Steps) is not null)
                ? "a discrete input has changed"
            : changed.Any(unit => (manifest.Inputs!.Inverses[unit] ?? study.Map.Inverses[unit]) is not null)
                ? "dependent inputs have changed"
            : null;

        double[] ScoresNow(double[] scores, double[] values)
        {
            Array.ForEach(changes, change => scores[change.Input] = change.Now.ScoreOf(values[change.Input]));
            return doubt is null || changes.Length == 0 ? scores : study.Map.ScoresOf(values);
        }

        var solves =
            from stream in ledger.Streams
            from row in ledger.Blocks(stream).SelectMany(block => ValueRow.All(stream.Group, block))
            let place = then.Design(stream.Design).Locate(stream.Group, stream.Copy, row.Index)
            where place is not null && row.Inputs.Length > 0 && taken.Add($"{stream.Sample(then, row.Index)}")
            orderby then.Design(stream.Design).KeepsValues descending, row.Index
            select (stream.Group, place.Value.Law, Row: row, place.Value.Scores);
        var (batches, impossible) = (new List<EarlierBatch>(), 0);
        foreach (
            var same in solves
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

        string?[] notes =
        [
            batches.Count == 0 ? "it has no kept solves that an earlier path has not given" : null,
            doubt is null ? null : $"its solves inform the fit but do not count towards the error, since {doubt}",
            impossible > 0
                ? Invariant($"{impossible} of its solves have inputs that cannot occur now, and are not used")
                : null,
        ];
        return new(path, [.. batches], [], 0, [.. notes.OfType<string>()]);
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
