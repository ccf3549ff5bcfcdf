namespace HpMlmc.Sampling;

/// <summary>
/// One sequence of a level's samples: the plain one, or a randomisation of the low-discrepancy points.
/// </summary>
internal readonly record struct SampleStream(int Level, int Replicate)
{
    public const int PlainReplicate = -1;

    public bool IsPlain => Replicate == PlainReplicate;

    public static SampleStream Plain(int level) => new(level, PlainReplicate);

    public SampleId Sample(long seed, long index) =>
        new()
        {
            Seed = seed,
            Level = Level,
            Replicate = IsPlain ? null : Replicate,
            Index = index,
        };
}
