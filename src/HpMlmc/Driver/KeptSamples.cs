using HpMlmc.Analysis;
using HpMlmc.Analysis.Table;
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
        state.Levels.SelectMany(level =>
            level.Blocks.SelectMany(held =>
            {
                double[] weights = [.. _kept.Select(quantity => Weight(level, held.Stream, held.Block, quantity))];
                return held
                    .Block.Rows.Each(level.Row!.Width)
                    .Select(row => Sample(level, held.Stream, row.Span, weights));
            })
        );

    /// <summary>Reads the table of a stored run, which may still be under way.</summary>
    public static KeptSamples Open(string runDirectory, MlmcModel model)
    {
        (var study, var ledger, int levels) = StoredSamples.Read(runDirectory, model);
        return new KeptSamples(new RunState(study, ledger, levels));
    }

    public override StatisticEstimate Estimate(Statistic statistic)
    {
        ArgumentNullException.ThrowIfNull(statistic);
        if (!statistic.IsRisk || statistic.Kind == StatisticKind.Distribution)
        {
            throw new ArgumentException(
                $"Kept samples give a probability, a quantile or a CVaR. Ask for the {statistic.Name} in the run's "
                    + "options."
            );
        }

        var table = state.Quantities[OptionChecks.FirstQuantityOf(state.Study.Model, statistic)].Table;
        return table.Figures(table.Analyse(statistic)).Single();
    }

    /// <summary>
    /// The weight of each sample of a block in the mean. A replicate of quasi-Monte Carlo is even only at a power of
    /// two, so any further points that an interrupted run has left in it have the weight 0.
    /// </summary>
    private static double Weight(LevelState level, SampleStream stream, SampleBlock block, QuantityState quantity)
    {
        if (level.Layout.Level >= quantity.Mean.PlainShares.Count)
        {
            return 0;
        }

        double share = quantity.Mean.PlainShares[level.Layout.Level];
        return stream.IsPlain || level.Replicates is null ? share / level.Plain!.Count
            : level.Replicates.Blocks.Contains(block) ? (1 - share) / level.Replicates.Count / block.Count
            : 0;
    }

    private KeptSample Sample(LevelState level, SampleStream stream, ReadOnlySpan<double> row, double[] weights)
    {
        var layout = level.Row!;
        var values = new KeptValue[_kept.Length];
        for (int i = 0; i < values.Length; i++)
        {
            (int start, int length) = (
                layout.Values(_kept[i].Index)!.Value,
                level.Layout.Spaces[_kept[i].Index].Length
            );
            values[i] = new KeptValue(
                [.. row[layout.Fine].Slice(start, length)],
                [.. level.Layout.Level > 0 ? row[layout.Coarse].Slice(start, length) : new double[length]],
                weights[i]
            );
        }

        long index = (long)row[RowLayout.IndexColumn];
        return new KeptSample
        {
            Id = stream.Sample(state.Study.Options.Seed, index),
            Input = SampleEvaluator.InputOf(state.Study, stream, index),
            Work = row[RowLayout.WorkColumn],
            Values = values,
        };
    }
}
