using HpMlmc.Analysis;
using HpMlmc.Sampling;

namespace HpMlmc.Driver;

/// <summary>The weights with which a group's ordinary samples add up to its term of a quantity's mean.</summary>
/// <remarks>
/// Where the term rests on a fit, they are tilted as little as it takes to give that term. Surveys call this
/// calibration.
/// </remarks>
internal sealed class SampleWeights
{
    private readonly GroupState _table;
    private readonly Func<int, double> _share;
    private readonly int _place;
    private readonly double _centre;
    private readonly double _tilt;
    private readonly double _factor;

    public SampleWeights(RunState state, QuantityState quantity, GroupState group, GroupState table)
    {
        int term = Array.FindIndex(quantity.Terms, one => one.Samples == group && !one.IsLeftOut);
        double[] shares = term < 0 ? [] : quantity.Mean.Shares[term];
        bool isFitted = shares.Where((_, design) => state.Study.Design(design).KeepsValues).Sum() > 0;
        (_table, _place, _factor) = (
            table,
            table.Row!.Values(quantity.Index)!.Value,
            term < 0 ? 0 : quantity.Terms[term].Weight(quantity.Index)
        );

        // The shares of the mean are those of all its samples, so they fit no table that lacks some.
        bool isShared =
            isFitted || table.Unusable.Each().Any(lacking => !state.Study.Design(lacking.Design).KeepsValues);
        _share = design =>
            isShared ? table.Counts[design].Total / table.Counts.Total : shares.ElementAtOrDefault(design);
        if (isFitted && _factor != 0 && group.Layout.Spaces[quantity.Index].Length == 1)
        {
            double Mean(Func<double, double> function) =>
                table.Blocks.Sum(held =>
                    Plain(held.Stream, held.Block) * held.Block.Rows.Each().Sum(row => function(Difference(row.Span)))
                );
            (_centre, double wanted) = (Mean(value => value), quantity.Mean.Terms[term].Size / _factor);
            double variance = Mean(value => (value - _centre) * (value - _centre));
            bool varies = Math.Sqrt(variance) > CorrectionState.RoundingOfSums * Math.Abs(_centre);
            _tilt = varies ? (wanted - _centre) / variance : 0;
            _factor *= varies || _centre == 0 ? 1 : wanted / _centre;
        }
    }

    /// <summary>It is 0 for points that their design cannot use yet, as an interrupted run may leave them.</summary>
    public double Of(SampleStream stream, SampleBlock block, ReadOnlySpan<double> row) =>
        _factor * Plain(stream, block) * (1 + (_tilt * (Difference(row) - _centre)));

    private double Plain(SampleStream stream, SampleBlock block) =>
        _share(stream.Design) * _table.Sets[stream.Design].Weights.GetValueOrDefault(block);

    private double Difference(ReadOnlySpan<double> row) =>
        row[_table.Row!.Fine][_place] - (_table.Group.Level > 0 ? row[_table.Row.Coarse][_place] : 0);
}
