using HpMlmc.Models;
using HpMlmc.Options;

namespace HpMlmc.Sampling;

/// <summary>The samples of each design that a group has, or is to have.</summary>
internal sealed class SampleCounts : IEquatable<SampleCounts>
{
    // By the design's id. The last is not empty.
    private readonly Extent[] _extents;

    private SampleCounts(Extent[] extents)
    {
        _extents = extents;
        foreach (var extent in extents)
        {
            Total += extent.Total;
        }
    }

    public static SampleCounts None { get; } = new([]);

    public double Total { get; }

    /// <summary>One more than the highest id of a design that has samples.</summary>
    public int DesignCount => _extents.Length;

    public Extent this[int design] => design < _extents.Length ? _extents[design] : default;

    public static SampleCounts Independent(double samples) => None.Plus(IInputDesign.Independent, samples);

    public static SampleCounts Of(IEnumerable<(int Design, Extent Extent)> extents) =>
        extents.Aggregate(None, (counts, one) => counts.With(one.Design, one.Extent));

    /// <summary>The least balanced counts that hold every finished sample of a group.</summary>
    public static SampleCounts Covering(Study study, SampleLedger ledger, Group of) =>
        Of(
            from stream in ledger.StreamsOf(of)
            group stream by stream.Design into copies
            let reached = new Extent(copies.Max(ledger.Extent), copies.Max(copy => copy.Copy) + 1)
            select (copies.Key, study.Design(copies.Key).Balanced(reached))
        );

    public SampleCounts With(int design, Extent extent)
    {
        var extents = new Extent[Math.Max(_extents.Length, design + 1)];
        _extents.CopyTo(extents, 0);
        extents[design] = extent.Total > 0 ? extent : default;
        return new(
            extents[^1] == default ? extents[..(extents.AsSpan().LastIndexOfAnyExcept(default(Extent)) + 1)] : extents
        );
    }

    /// <summary>The counts with more points of a design that has one sequence.</summary>
    public SampleCounts Plus(int design, double points) => With(design, new(this[design].Points + points));

    /// <summary>The counts with each sequence longer by the points that others have.</summary>
    public SampleCounts Plus(SampleCounts other) => Shifted(other, 1);

    public SampleCounts Minus(SampleCounts other) => Shifted(other, -1);

    public IEnumerable<(int Design, Extent Extent)> Each() => _extents.Index().Where(one => one.Item.Total > 0);

    public SampleCounts AtLeast(SampleCounts other) =>
        other.Each().Aggregate(this, (most, one) => most.With(one.Design, most[one.Design].AtLeast(one.Extent)));

    public IEnumerable<SampleRange> Ranges(Group of) =>
        from one in Each()
        from copy in Enumerable.Range(0, one.Extent.Copies)
        select new SampleRange(new(of, one.Design, copy), 0, (long)one.Extent.Points);

    public bool Equals(SampleCounts? other) => other is not null && _extents.AsSpan().SequenceEqual(other._extents);

    public override bool Equals(object? obj) => Equals(obj as SampleCounts);

    public override int GetHashCode() => Total.GetHashCode();

    private SampleCounts Shifted(SampleCounts other, int sign) =>
        other
            .Each()
            .Aggregate(this, (counts, one) =>
                counts.With(
                    one.Design,
                    new(
                        counts[one.Design].Points + (sign * one.Extent.Points),
                        Math.Max(counts[one.Design].Copies, one.Extent.Copies)
                    )
                )
            );
}
