using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>How far each of a level's streams is to be sampled. It is stored with each iteration's plan.</summary>
/// <param name="Plain">The indices of the plain stream.</param>
/// <param name="Replicates">The randomisations of the low-discrepancy points.</param>
/// <param name="Points">The indices of each randomisation.</param>
internal sealed record LevelTarget(long Plain, int Replicates = 0, long Points = 0)
{
    /// <summary>The least target that holds every finished sample of a level.</summary>
    public static LevelTarget Covering(SampleLedger ledger, int level)
    {
        SampleStream[] replicates = [.. ledger.Streams.Where(stream => stream.Level == level && !stream.IsPlain)];
        return new LevelTarget(
            ledger.Extent(SampleStream.Plain(level)),
            replicates.Select(stream => stream.Replicate + 1).DefaultIfEmpty().Max(),
            replicates.Select(ledger.Extent).DefaultIfEmpty().Max());
    }

    public long Total() => Plain + (Replicates * Points);

    public LevelTarget AtLeast(LevelTarget other) =>
        new(Math.Max(Plain, other.Plain), Math.Max(Replicates, other.Replicates), Math.Max(Points, other.Points));

    public IEnumerable<SampleRange> Ranges(int level) =>
        Enumerable.Range(0, Replicates)
            .Select(replicate => new SampleRange(new SampleStream(level, replicate), 0, Points))
            .Prepend(new SampleRange(SampleStream.Plain(level), 0, Plain));
}
