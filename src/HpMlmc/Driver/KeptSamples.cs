using HpMlmc.Analysis;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Storage;

namespace HpMlmc.Driver;

/// <summary>The table of a run's samples, as a view of its state.</summary>
internal sealed class KeptSamples(RunState state) : SampleTable
{
    private readonly QuantityState[] _kept =
    [
        .. state.Quantities.Where(quantity => state.Study.Row(0)!.Values(quantity.Index) is not null),
    ];

    public override IReadOnlyList<string> Quantities => [.. _kept.Select(quantity => quantity.Name)];

    public override IEnumerable<KeptSample> Samples =>
        state.Groups.OrderBy(group => group.Group.Level).SelectMany(SamplesOf);

    public override IEnumerable<KeptSample> Placed =>
        from level in state.Groups.OrderBy(one => one.Group.Level)
        from placed in level
            .Blocks.Where(held => state.Study.Design(held.Stream.Design).KeepsValues)
            .GroupBy(held => held.Stream)
        let solves = LocatedSolves.Of(state.Study, level.Group, placed, [])
        from solve in solves.Rows.Zip(solves.Weights)
        select Sample(
            placed.Key,
            solve.First.Index,
            (state.Study.StatedWork(level.Group) / state.Study.InputsPerSample) ?? solve.First.Work,
            [.. _kept.Select(quantity => Value(level, solve.First, quantity.Index, solve.Second))]
        );

    /// <summary>Whether every ordinary sample of the corrections has its row.</summary>
    public bool IsWhole =>
        Tables.All(level => level.Unusable.Each().All(lacking => state.Study.Design(lacking.Design).KeepsValues));

    private IEnumerable<GroupState> Tables => state.Corrections.Select(TableOf);

    /// <summary>Reads the table of a stored run, which may still be under way.</summary>
    public static KeptSamples Open(string runDirectory, MlmcModel model)
    {
        (var study, var ledger, int levels) = StoredSamples.Read(runDirectory, model);
        var table = study.Table is null ? null : new KeptSamples(new RunState(study, ledger, levels));
        return table is not null && table.Tables.All(level => level.Samples > 0 || level.Unusable.Total == 0)
            ? table
            : throw new MlmcException($"The run in '{runDirectory}' keeps no samples. Run it anew with KeepSamples.");
    }

    public override StatisticEstimate Estimate(Statistic statistic)
    {
        ArgumentNullException.ThrowIfNull(statistic);
        if (!statistic.IsOneRiskFigure)
        {
            throw new ArgumentException(
                $"Kept samples give a probability, a quantile or a CVaR. Ask for the {statistic.Name} in the run's "
                    + "options."
            );
        }

        int quantity = OptionChecks.FirstQuantityOf(state.Study.Model, statistic);
        return state.Study.Later(() => state.Quantities[quantity].Questions.Figures(statistic).Single())();
    }

    private static KeptValue Value(GroupState group, ValueRow solve, int quantity, double weight) =>
        new(
            [.. group.Layout.Slice(solve.Fine.Span, quantity)],
            solve.Coarse.IsEmpty
                ? [.. new double[group.Layout.Spaces[quantity].Length]]
                : [.. group.Layout.Slice(solve.Coarse.Span, quantity)],
            weight
        );

    private GroupState TableOf(GroupState group) => group.Table(state.Study, new(state.Study.Table!.Values, [], []));

    private IEnumerable<KeptSample> SamplesOf(GroupState group)
    {
        var (table, layout) = (TableOf(group), state.Study.Row(group.Group.Level)!);
        SampleWeights[] weights = [.. _kept.Select(quantity => new SampleWeights(state, quantity, group, table))];
        KeptValue Kept(SampleStream stream, SampleBlock block, ReadOnlySpan<double> row, int i)
        {
            (int start, int length) = (
                layout.Values(_kept[i].Index)!.Value,
                group.Layout.Spaces[_kept[i].Index].Length
            );
            return new(
                [.. row[layout.Fine].Slice(start, length)],
                [.. group.Group.Level > 0 ? row[layout.Coarse].Slice(start, length) : new double[length]],
                weights[i].Of(stream, block, row)
            );
        }

        return table.Blocks.SelectMany(
            held => held.Block.Rows.Each(),
            (held, row) =>
                Sample(
                    held.Stream,
                    (long)row.Span[RowLayout.IndexColumn],
                    row.Span[RowLayout.WorkColumn],
                    [.. _kept.Select((_, i) => Kept(held.Stream, held.Block, row.Span, i))]
                )
        );
    }

    private KeptSample Sample(SampleStream stream, long index, double work, KeptValue[] values) =>
        new()
        {
            Id = stream.Sample(state.Study, index),
            Input = stream.Input(state.Study, index),
            Work = work,
            Values = values,
        };
}
