using System.Numerics;
using System.Text.Json.Serialization;

namespace HpMlmc.Sampling;

/// <summary>How far each of a level's streams is to be sampled. It is stored with each iteration's plan.</summary>
/// <param name="Plain">The indices of the plain stream.</param>
/// <param name="Replicates">The randomisations of the low-discrepancy points.</param>
/// <param name="Points">The indices of each randomisation, a power of two.</param>
/// <param name="FitPoints">The indices of the stream that a polynomial is fitted to.</param>
/// <param name="Alone">The same for the streams that do not solve the level below, if there are any.</param>
internal sealed record LevelTarget(
    long Plain,
    int Replicates = 0,
    long Points = 0,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] long FitPoints = 0,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] LevelTarget? Alone = null
)
{
    /// <summary>With fewer replicates, the error that their scatter shows would be too rough to stop on.</summary>
    public const int LeastReplicates = 16;

    /// <summary>The least balanced target that holds every finished sample of a level.</summary>
    public static LevelTarget Covering(SampleLedger ledger, int level) =>
        Covering(ledger, level, isAlone: false) with
        {
            Alone = Covering(ledger, level, isAlone: true) is var alone && alone.Total() > 0 ? alone : null,
        };

    /// <summary>The same for the streams that solve the level below too, or for those that do not.</summary>
    public static LevelTarget Covering(SampleLedger ledger, int level, bool isAlone)
    {
        long Extent(int replicate) => ledger.Extent(new SampleStream(level, replicate, isAlone));

        var target = new LevelTarget(Extent(SampleStream.PlainReplicate), FitPoints: Extent(SampleStream.FitReplicate));
        SampleStream[] replicates = [.. ledger.StreamsOf(level, isAlone).Where(stream => stream.IsReplicate)];
        return replicates.Length == 0
            ? target
            : target with
            {
                Replicates = Math.Max(replicates[^1].Replicate + 1, LeastReplicates),
                Points = (long)BitOperations.RoundUpToPowerOf2((ulong)replicates.Max(ledger.Extent)),
            };
    }

    public long Total() => Plain + (Replicates * Points) + FitPoints + (Alone?.Total() ?? 0);

    public LevelTarget AtLeast(LevelTarget other) =>
        new(
            Math.Max(Plain, other.Plain),
            Math.Max(Replicates, other.Replicates),
            Math.Max(Points, other.Points),
            Math.Max(FitPoints, other.FitPoints),
            other.Alone is null ? Alone : Alone?.AtLeast(other.Alone) ?? other.Alone
        );

    public IEnumerable<SampleRange> Ranges(int level, bool isAlone = false)
    {
        SampleRange Range(int replicate, long end) => new(new SampleStream(level, replicate, isAlone), 0, end);

        return
        [
            Range(SampleStream.PlainReplicate, Plain),
            .. Enumerable.Range(0, Replicates).Select(replicate => Range(replicate, Points)),
            .. FitPoints > 0 ? [Range(SampleStream.FitReplicate, FitPoints)] : Array.Empty<SampleRange>(),
            .. Alone?.Ranges(level, isAlone: true) ?? [],
        ];
    }
}
