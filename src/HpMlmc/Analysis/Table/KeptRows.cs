using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis.Table;

/// <summary>
/// Gathers the rows that can answer a question, in the layout of the run's table. They come from the table as it is,
/// from the table as it was before it grew, and from the solves that were kept before there was one.
/// </summary>
internal sealed class KeptRows(Study study, Group group, TableShape needed)
{
    private readonly RowLayout _layout = study.Row(group.Level)!;

    private readonly Dictionary<int, RowLayout> _usable = study
        .Table!.Lineage.Where(shape => shape.Covers(needed))
        .Select(shape => study.Row(group.Level, shape))
        .ToDictionary(layout => layout.Width);

    /// <summary>
    /// A stream's blocks with such rows. If some samples have none, those that have make up one block.
    /// </summary>
    public SampleBlock[] Of(IReadOnlyList<SampleBlock> blocks)
    {
        SampleBlock[] kept = [.. blocks.Select(block => SampleBlock.Of(RowsOf(block), block.Start, block.Length))];
        var all = SampleRows.Join(kept.Select(block => block.Rows));
        return all.Count == blocks.Sum(block => block.Count) ? kept
            : all.Count > 0 ? [SampleBlock.Of(all, start: 0, all.Count)]
            : [];
    }

    private SampleRows RowsOf(SampleBlock block)
    {
        var rows = new SampleRows([
            .. block.Rows.Pieces.Where(piece => _usable.ContainsKey(piece.Width)).Select(Widened),
        ]);
        if (rows.Count == block.Count || !TableShape.OfSolves.Covers(needed))
        {
            return rows;
        }

        var inTable = rows.Each().Select(row => (long)row.Span[0]).Where(index => index < ValueRow.MostSolves);
        ValueRow[] solves = [.. ValueRow.All(group, block).ExceptBy(inTable, solve => solve.Index)];
        double[] numbers = new double[solves.Length * _layout.Width];
        double? stated = study.StatedWork(group) / study.InputsPerSample;
        foreach ((int i, var solve) in solves.Index())
        {
            var row = numbers.AsSpan(i * _layout.Width, _layout.Width);
            _layout.Write(solve.Index, stated ?? solve.Work, solve.Fine.Span, solve.Coarse.Span, row);
        }

        return new([new(numbers, _layout.Width), .. rows.Pieces]);
    }

    private RowPiece Widened(RowPiece piece)
    {
        if (piece.Width == _layout.Width)
        {
            return piece;
        }

        int[] places = _usable[piece.Width].PlacesIn(_layout);
        double[] numbers = new double[(long)piece.Count * _layout.Width];
        var narrow = piece.Numbers.Span;
        for (int i = 0; i < narrow.Length; i++)
        {
            numbers[(i / piece.Width * _layout.Width) + places[i % piece.Width]] = narrow[i];
        }

        return new(numbers, _layout.Width);
    }
}
