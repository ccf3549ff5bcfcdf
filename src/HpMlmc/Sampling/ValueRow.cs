using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling.Sums;

namespace HpMlmc.Sampling;

/// <summary>A kept solve: its index, its fine values, any coarse ones, its work and its inputs.</summary>
/// <remarks>The fit points of format 2 end after the values.</remarks>
internal readonly struct ValueRow(ReadOnlyMemory<double> numbers, int length, bool isPaired)
{
    /// <summary>A design keeps so many solves of a group, and as many as fit into 16 MiB.</summary>
    public const int MostSolves = 1 << 14;
    private const int MostNumbers = 1 << 21;

    public long Index => (long)numbers.Span[0];

    public ReadOnlyMemory<double> Fine => numbers.Slice(1, length);

    /// <summary>The coarse values, or none.</summary>
    public ReadOnlyMemory<double> Coarse => numbers.Slice(1 + length, isPaired ? length : 0);

    public double Work => numbers.Span[1 + length + Coarse.Length];

    /// <summary>Whether the work and any inputs follow the values.</summary>
    public bool HasInputs => numbers.Length > 1 + length + Coarse.Length;

    public ReadOnlyMemory<double> Inputs => numbers[(2 + length + Coarse.Length)..];

    public ReadOnlyMemory<double> Numbers => numbers;

    public static int Width(Study study, Group group) =>
        2 + ((group.Coarse is null ? 1 : 2) * study.Layout(group.Level).Length) + (study.Model.Inputs?.Dimension ?? 0);

    /// <summary>
    /// The index below which a stream keeps its solves. It is the same wherever a sample is computed.
    /// </summary>
    public static long Limit(Study study, SampleStream stream)
    {
        var design = study.Design(stream.Design);
        bool isKept =
            (study.Options.RunDirectory is not null || study.WhyNoFit is null)
            && study.Layout(stream.Level).Length <= ValueSums.MostHeldValues;
        int solves = Math.Min(MostSolves, MostNumbers / Width(study, stream.Group));
        return design.KeepsValues ? long.MaxValue
            : isKept ? solves / design.Balanced(new(1)).Copies
            : 0;
    }

    public static ValueRow[] All(Group group, SampleBlock block) =>
        [.. block.Solves.Each().Select(row => new ValueRow(row, block.Correction.Length, group.Coarse is not null))];

    /// <summary>Fills a row. The pair is a sample's fine values, followed by its coarse ones.</summary>
    public static void Write(
        long index,
        ReadOnlySpan<double> pair,
        double work,
        ReadOnlySpan<double> inputs,
        Span<double> row
    )
    {
        int values = row.Length - 2 - inputs.Length;
        (row[0], row[1 + values]) = (index, work);
        pair[..values].CopyTo(row[1..]);
        inputs.CopyTo(row[(2 + values)..]);
    }

    /// <summary>A copy in which one value is replaced, on both levels.</summary>
    public ValueRow With(int offset, Func<double, double> fine, Func<double, double> coarse)
    {
        double[] copy = numbers.ToArray();
        copy[1 + offset] = fine(copy[1 + offset]);
        if (isPaired)
        {
            copy[1 + length + offset] = coarse(copy[1 + length + offset]);
        }

        return new(copy, length, isPaired);
    }

    public ValueRow WithoutCoarse() => new(numbers, length, isPaired: false);
}
