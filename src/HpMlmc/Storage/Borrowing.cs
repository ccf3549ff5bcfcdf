using System.Collections.Immutable;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Planning;
using HpMlmc.Results;
using HpMlmc.Sampling;

namespace HpMlmc.Storage;

/// <summary>
/// Brings earlier solves into a run: it has some solved again as a check, and the level below a lone one.
/// </summary>
internal sealed class Borrowing
{
    // Of each source, level 0 solves so many again, and each costlier level one.
    private const int Checks = 2;

    private readonly Study _study;
    private readonly EarlierSolves _solves;
    private readonly EarlierBatch[] _whole;
    private int _partners;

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
        Update(new SampleLedger());
    }

    /// <summary>The first series of inputs that no source has drawn from, but by a remote chance.</summary>
    public int Series =>
        _solves
            .Sources.SelectMany(source => source.Batches.Concat(source.Lone))
            .SelectMany(batch => batch.Scores)
            .ToArray()
            is [_, ..] points
            ? 100
                * (
                    1
                    + (int)(
                        points.Aggregate(0u, (sum, point) => Crc32C.Of(BitConverter.GetBytes((float)point[0]), sum))
                        % 9999
                    )
                )
            : 0;

    public IEnumerable<MlmcWarning> Warnings =>
        _solves.Sources.SelectMany(
            source => source.Notes,
            (source, note) =>
                new MlmcWarning
                {
                    Kind = WarningKind.EarlierSolvesUnused,
                    Message = $"Of the earlier solves in '{source.Path}': {note}.",
                }
        );

    /// <summary>A plan with what the earlier solves need on the levels that it is the first to reach.</summary>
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

            // A level's list is made once, so it has the partners of the next level before that one is reached.
            double[][] inputs =
            [
                .. Checked(level)
                    .Select(check => check.Row)
                    .Concat(Lone(level + 1).SelectMany(Rows))
                    .Select(row => row.Inputs.ToArray()),
            ];
            if (inputs.Length > 0)
            {
                frozen = frozen with { Lists = [.. frozen.Lists, new(level, inputs)] };
                targets[Group.Alone(level)] = targets
                    .GetValueOrDefault(Group.Alone(level), SampleCounts.None)
                    .With(ListedDesign.Number, new(inputs.Length));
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
        List<EarlierBatch> paired = [];
        foreach (int level in _solves.Sources.SelectMany(source => source.Lone).Select(batch => batch.Level).Distinct())
        {
            var partners = Solved(ledger, level - 1);
            foreach (var batch in Lone(level))
            {
                var found = Rows(batch)
                    .Zip(batch.Scores, (row, scores) => (Row: row, Scores: scores, Partner: partners(row)))
                    .Where(one => one.Partner is not null)
                    .ToArray();
                paired.Add(
                    new(
                        level,
                        0,
                        [
                            .. found.Select(one =>
                                ImmutableArray.Create([0, .. one.Row.Fine.Span, .. one.Partner!.Value.Fine.Span, 0])
                            ),
                        ],
                        [.. found.Select(one => one.Scores)]
                    )
                );
            }
        }

        int before = _partners;
        (_study.Earlier, _partners) = ([.. _whole, .. paired], paired.Sum(batch => batch.Rows.Length));
        return _partners != before;
    }

    /// <exception cref="MlmcException">A solve has given another value than it had.</exception>
    public void Verify(SampleLedger ledger)
    {
        foreach (int level in _study.Frozen.Lists.Select(list => list.Level))
        {
            var (layout, solved) = (_study.Layout(level), Solved(ledger, level));
            foreach ((var source, var row) in Checked(level))
            {
                for (int quantity = 0; solved(row) is { } again && quantity < layout.Spaces.Count; quantity++)
                {
                    double Norm(ValueRow one) => layout.Spaces[quantity].Norm(layout.Slice(one.Fine.Span, quantity));
                    (double[] then, double[] now) = (
                        [.. layout.Slice(row.Fine.Span, quantity)],
                        [.. layout.Slice(again.Fine.Span, quantity)]
                    );
                    double size = Math.Max(Norm(row), Of(source, level).Take(Tuning.EnoughSamples).Average(Norm));
                    double distance = layout.Spaces[quantity].Norm([.. then.Zip(now, (left, right) => left - right)]);
                    if (!(distance <= size * Math.Max(source.Rounding, RepeatComparison.RoundingOf(layout.Info))))
                    {
                        string values = then is [var one]
                            ? Invariant($"is {one} there and {now[0]} here")
                            : $"differs by {Format.Number(distance)}";
                        throw new MlmcException(
                            Invariant($"The earlier solves in '{source.Path}' are another model's: on level {level} ")
                                + $"'{_study.Model.Quantities[quantity].Name}' {values}, for "
                                + $"{_study.Model.Inputs!.FromValues(row.Inputs.Span)}. Start anew without them, or "
                                + "with AcceptChangedModel, which lets them only inform the fit."
                        );
                    }
                }
            }
        }
    }

    private static Func<ValueRow, ValueRow?> Solved(SampleLedger ledger, int level)
    {
        ValueRow[] rows = [.. ListedDesign.RowsOf(ledger, level)];
        return row =>
            Array.FindIndex(rows, own => own.Inputs.Span.SequenceEqual(row.Inputs.Span)) is >= 0 and var at
                ? rows[at]
                : null;
    }

    private IEnumerable<EarlierBatch> Lone(int level) =>
        _solves.Sources.SelectMany(source => source.Lone).Where(batch => batch.Level == level);

    private IEnumerable<ValueRow> Rows(EarlierBatch batch) =>
        batch.Rows.Select(row => new ValueRow(
            row.AsMemory(),
            _study.Layout(batch.Level).Length,
            batch.Group.Coarse is not null
        ));

    private IEnumerable<ValueRow> Of(EarlierSolves.Source source, int level) =>
        source.Batches.Concat(source.Lone).Where(batch => batch.Level == level).SelectMany(Rows);

    private IEnumerable<(EarlierSolves.Source Source, ValueRow Row)> Checked(int level) =>
        _solves
            .Sources.Where(source => source.Rounding < 1)
            .SelectMany(source => Of(source, level).Take(level > 0 ? 1 : Checks), (source, row) => (source, row));
}
