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
        Tables.SelectMany(level =>
            level.Blocks.SelectMany(held =>
            {
                double[] weights = [.. _kept.Select(quantity => Weight(level, held.Stream, held.Block, quantity))];
                return held.Block.Rows.Each().Select(row => Sample(level, held.Stream, row.Span, weights));
            })
        );

    /// <summary>Whether every sample of the mean has its row.</summary>
    public bool IsWhole => Tables.All(level => level.Unusable.Total == 0);

    private IEnumerable<GroupState> Tables =>
        state.Corrections.Select(level => level.Table(state.Study, new(state.Study.Table!.Values, [], [])));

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
        return state.Quantities[quantity].Questions.Figures(statistic).Single();
    }

    /// <summary>
    /// The weight of each sample of a block in the mean. It is 0 for points that their design cannot use yet, as an
    /// interrupted run may leave them.
    /// </summary>
    private static double Weight(GroupState level, SampleStream stream, SampleBlock block, QuantityState quantity)
    {
        // The shares of the mean are those of all its samples, so they fit no table that lacks some.
        double share =
            level.Unusable.Total > 0
                ? level.Counts[stream.Design].Total / level.Counts.Total
                : quantity.Mean.Shares.ElementAtOrDefault(stream.Level)?.ElementAtOrDefault(stream.Design) ?? 0;
        return share * level.Sets[stream.Design].Weights.GetValueOrDefault(block);
    }

    private KeptSample Sample(GroupState level, SampleStream stream, ReadOnlySpan<double> row, double[] weights)
    {
        var layout = level.Row!;
        var values = new KeptValue[_kept.Length];
        for (int i = 0; i < values.Length; i++)
        {
            int start = layout.Values(_kept[i].Index)!.Value;
            int length = level.Layout.Spaces[_kept[i].Index].Length;
            values[i] = new KeptValue(
                [.. row[layout.Fine].Slice(start, length)],
                [.. level.Layout.Level > 0 ? row[layout.Coarse].Slice(start, length) : new double[length]],
                weights[i]
            );
        }

        long index = (long)row[RowLayout.IndexColumn];
        return new KeptSample
        {
            Id = stream.Sample(state.Study, index),
            Input = stream.Input(state.Study, index),
            Work = row[RowLayout.WorkColumn],
            Values = values,
        };
    }
}
