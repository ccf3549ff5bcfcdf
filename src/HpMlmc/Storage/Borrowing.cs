using System.Numerics.Tensors;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Planning;
using HpMlmc.Results;
using HpMlmc.Sampling;
using static HpMlmc.Storage.EarlierSolves;

namespace HpMlmc.Storage;

/// <summary>
/// Brings earlier solves into a run: it has some solved again as a check, and the level below a lone one.
/// </summary>
internal sealed class Borrowing
{
    // Lone solves count towards no error, so the level below is solved for at most so many of them for each sample of
    // their own level. That costs less than those samples do.
    private const int PartnersPerSample = 2;

    // A group's series is its run's first plus its rank, which is less than this. The sources choose among the firsts.
    private const int SeriesPerRun = 100;
    private const int SeriesChoices = 9999;

    private readonly Study _study;
    private readonly EarlierSolves _solves;
    private readonly EarlierBatch[] _whole;
    private readonly HashSet<(string Path, string Note)> _failed = [];
    private EarlierBatch[] _paired = [];

    public Borrowing(Study study, EarlierSolves solves)
    {
        (_study, _solves) = (study, solves);

        // A group has one set of weights, which is that of the first run that has used it.
        EarlierBatch[] all = [.. solves.Sources.SelectMany(source => source.Batches)];
        _whole =
        [
            .. all.Where(batch =>
                (batch.Weights ?? []).SequenceEqual(all.First(first => first.Group == batch.Group).Weights ?? [])
            ),
        ];

        // Only solves that lie everywhere can stand in for a warm-up. Those of a narrower range or a table may not.
        study.EarlierCover = _whole
            .Where(batch => batch is { Group.Coarse: null, Origin: not null })
            .GroupBy(batch => batch.Level)
            .MaxBy(level => level.Key)
            ?.Sum(batch => (long)(batch.Origin!.Points * batch.Origin.Law.LeastRatio()))
            ?? 0;
        Update(new SampleLedger());
    }

    /// <summary>The first series of inputs that no source has drawn from, but by a remote chance.</summary>
    public int Series
    {
        get
        {
            var points = _solves
                .Sources.SelectMany(source => source.Batches.Concat(source.Lone))
                .SelectMany(batch => batch.Scores);
            uint checksum = points.Aggregate(0u, (sum, point) =>
                Crc32C.Of(BitConverter.GetBytes((float)point[0]), sum)
            );
            return points.Any() ? SeriesPerRun * (1 + (int)(checksum % SeriesChoices)) : 0;
        }
    }

    public IEnumerable<MlmcWarning> Warnings =>
        _solves.Sources.SelectMany(NotesOn, (source, note) =>
            new MlmcWarning
            {
                Kind = WarningKind.EarlierSolvesUnused,
                Message = $"Of the earlier solves in '{source.Path}': {note}.",
            }
        );

    private IEnumerable<EarlierBatch> Lone => _solves.Sources.SelectMany(source => source.Lone);

    /// <summary>A plan with what the earlier solves need. So many levels have been reached before it.</summary>
    public PlannedIteration Extend(PlannedIteration plan, int reached)
    {
        var (targets, frozen) = (plan.Targets.ToDictionary(), plan.Frozen);
        for (int level = reached; level < plan.LevelCount; level++)
        {
            // An earlier run's choice of levels is taken over with its solves.
            if (
                _study.IsAutomatic
                && _whole
                    .Where(batch => batch.Level == level && batch.Rank > 0)
                    .GroupBy(batch => batch.Group)
                    .FirstOrDefault()
                    is { Key: var group } taken
            )
            {
                targets[group] = SampleCounts.Independent(_study.WarmUp(group));
                frozen = frozen with
                {
                    Weights =
                    [
                        .. frozen.Weights,
                        .. taken.First().Weights is { } weights
                            ? [new GroupWeights(level, group.Coarse!.Value, weights)]
                            : Array.Empty<GroupWeights>(),
                    ],
                };
            }
        }

        for (int level = 0; level < plan.LevelCount; level++)
        {
            // A plan spends what a budget has left, so under one only a level's first samples bring partners.
            double partners =
                level + 1 >= reached || _study.Options.MaxWork is null
                    ? PartnersPerSample
                        * targets.GetValueOrDefault(Group.Correction(level + 1), SampleCounts.None).Total
                    : 0;
            var lone = Lone.Where(batch => batch.Level == level + 1).SelectMany(Rows);
            double[][] listed = _study.Frozen.ListOf(level);
            double[][] further =
            [
                .. Checked(level)
                    .Select(check => check.Row)
                    .Concat(lone.Take((int)Math.Min(partners, int.MaxValue)))
                    .Select(row => row.Inputs.ToArray())
                    .ExceptBy(listed.Select(inputs => KeyOf(level, inputs)), inputs => KeyOf(level, inputs)),
            ];
            if (further.Length > 0)
            {
                frozen = frozen with { Lists = [.. frozen.Lists, new(level, [.. listed, .. further])] };
            }

            // Every plan asks for the whole list, since one that was cut short is dropped when the options change.
            if (listed.Length + further.Length is > 0 and var count)
            {
                targets[Group.Alone(level)] = targets
                    .GetValueOrDefault(Group.Alone(level), SampleCounts.None)
                    .With(ListedDesign.Number, new(count));
            }
        }

        return plan with
        {
            Targets = targets,
            Frozen = frozen,
        };
    }

    /// <summary>
    /// Gives the study the lone solves whose partners have finished, and tells whether there are new ones.
    /// </summary>
    public bool Update(SampleLedger ledger)
    {
        EarlierBatch Paired(EarlierBatch lone)
        {
            var partners = Solved(ledger, lone.Level - 1);
            var found = (
                from one in Rows(lone).Zip(lone.Scores)
                let below = partners(one.First)?.Fine.ToArray()
                where below is not null
                select (Row: RowOf(_study, lone.Level, one.First.Fine.ToArray(), below, []), Scores: one.Second)
            ).ToArray();
            return new(lone.Level, 0, [.. found.Select(one => one.Row)], [.. found.Select(one => one.Scores)]);
        }

        int before = _paired.Sum(batch => batch.Rows.Length);
        _paired = [.. Lone.Select(Paired)];
        _study.Earlier = [.. _whole, .. _paired];
        return _paired.Sum(batch => batch.Rows.Length) != before;
    }

    /// <exception cref="MlmcException">A solve has given another value than it had.</exception>
    public void Verify(SampleLedger ledger)
    {
        foreach (int level in _study.Frozen.Lists.Select(list => list.Level).Distinct())
        {
            var solved = new Lazy<Func<ValueRow, ValueRow?>>(() => Solved(ledger, level));
            foreach ((var source, var row) in Checked(level))
            {
                if (solved.Value(row) is { } again)
                {
                    Compare(source, level, row, again);
                }
                else if (ledger.Blocks(ListedDesign.StreamOf(level)).Any(block => block.Skipped > 0))
                {
                    _failed.Add((source.Path, Invariant($"one failed when level {level} solved it again as a check")));
                }
            }
        }
    }

    private static Func<ValueRow, ValueRow?> Solved(SampleLedger ledger, int level)
    {
        var rows = ListedDesign.RowsOf(ledger, level).ToLookup(row => KeyOf(level, row.Inputs.Span));
        return row => rows[KeyOf(level, row.Inputs.Span)].Cast<ValueRow?>().FirstOrDefault();
    }

    private void Compare(Source source, int level, ValueRow row, ValueRow again)
    {
        var layout = _study.Layout(level);
        double rounding = Math.Max(source.Rounding!.Value, RepeatComparison.RoundingOf(layout.Info));
        foreach ((int quantity, var space) in layout.Spaces.Index())
        {
            double[] Values(ValueRow one) => [.. layout.Slice(one.Fine.Span, quantity)];
            (double[] then, double[] now) = (Values(row), Values(again));
            double usual = Of(source, level).Take(Tuning.EnoughSamples).Average(one => space.Norm(Values(one)));
            double distance = space.Norm([.. then.Zip(now, (left, right) => left - right)]);
            if (!(distance <= rounding * Math.Max(space.Norm(then), usual)))
            {
                string values = then is [var one]
                    ? Invariant($"is {one} there and {now[0]} here")
                    : $"differs by {Format.Number(distance)}";
                throw new MlmcException(
                    Invariant($"The earlier solves in '{source.Path}' are another model's: on level {level} ")
                        + $"'{_study.Model.Quantities[quantity].Name}' {values}, for "
                        + $"{_study.Model.Inputs!.FromValues(row.Inputs.Span)}. Start anew without them, or go on "
                        + "with AcceptChangedModel, which lets them only inform the fit."
                );
            }
        }
    }

    private IEnumerable<string> NotesOn(Source source)
    {
        int weighted = source.Batches.Except(_whole).Sum(batch => batch.Rows.Length);
        int lone = Lone.Zip(_paired)
            .Where(batch => source.Lone.Contains(batch.First))
            .Sum(batch => batch.First.Rows.Length - batch.Second.Rows.Length);
        string?[] notes =
        [
            weighted > 0 ? Loss(weighted, "an earlier path has given their coarser level another weight") : null,
            lone > 0 ? Loss(lone, "they lack the level below, and this run needs too few samples to solve it") : null,
        ];
        var failed = _failed.Where(check => check.Path == source.Path).Select(check => check.Note);
        return [.. source.Notes, .. notes.OfType<string>(), .. failed];
    }

    private IEnumerable<ValueRow> Rows(EarlierBatch batch) =>
        batch.Rows.Select(row => new ValueRow(
            row.AsMemory(),
            _study.Layout(batch.Level).Length,
            batch.Group.Coarse is not null
        ));

    private IEnumerable<ValueRow> Of(Source source, int level) =>
        source.Batches.Concat(source.Lone).Where(batch => batch.Level == level).SelectMany(Rows);

    // A changed model may not show in a solve that is 0, so each level repeats its largest. Level 0 adds its first.
    private IEnumerable<(Source Source, ValueRow Row)> Checked(int level) =>
        from source in _solves.Sources
        where source.Rounding is not null
        let rows = Of(source, level)
        from row in rows.OrderByDescending(one => Math.Abs(TensorPrimitives.MaxMagnitude(one.Fine.Span)))
            .Take(1)
            .Concat(rows.Take(level > 0 ? 0 : 1))
        select (source, row);
}
