using System.Numerics;

namespace HpMlmc.Sampling;

/// <summary>How far each of a level's streams is to be sampled. It is stored with each iteration's plan.</summary>
/// <param name="Plain">The indices of the plain stream.</param>
/// <param name="Replicates">The randomisations of the low-discrepancy points.</param>
/// <param name="Points">The indices of each randomisation, a power of two.</param>
internal sealed record LevelTarget(long Plain, int Replicates = 0, long Points = 0)
{
    /// <summary>With fewer, the error that their scatter shows would be too rough to stop on.</summary>
    public const int LeastReplicates = 16;

    /// <summary>The least balanced target that holds every finished sample of a level.</summary>
    public static LevelTarget Covering(SampleLedger ledger, int level)
    {
        long plain = ledger.Extent(SampleStream.Plain(level));
        SampleStream[] replicates = [.. ledger.Streams.Where(stream => stream.Level == level && !stream.IsPlain)];
        return replicates.Length == 0
            ? new LevelTarget(plain)
            : new LevelTarget(
                plain,
                Math.Max(replicates[^1].Replicate + 1, LeastReplicates),
                (long)BitOperations.RoundUpToPowerOf2((ulong)replicates.Max(ledger.Extent))
            );
    }

    public long Total() => Plain + (Replicates * Points);

    public LevelTarget AtLeast(LevelTarget other) =>
        new(Math.Max(Plain, other.Plain), Math.Max(Replicates, other.Replicates), Math.Max(Points, other.Points));

    public IEnumerable<SampleRange> Ranges(int level) =>
        Enumerable
            .Range(0, Replicates)
            .Select(replicate => new SampleRange(new SampleStream(level, replicate), 0, Points))
            .Prepend(new SampleRange(SampleStream.Plain(level), 0, Plain));
}
