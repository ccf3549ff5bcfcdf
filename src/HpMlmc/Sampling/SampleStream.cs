namespace HpMlmc.Sampling;

/// <summary>
/// One sequence of a level's samples: the plain one, the points for a fit, or a randomisation of the low-discrepancy
/// points.
/// </summary>
/// <param name="Level">The level.</param>
/// <param name="Replicate">The number of the randomisation, or one of the two constants.</param>
/// <param name="IsAlone">Whether the level below is not solved. Its values then count as zero.</param>
internal readonly record struct SampleStream(int Level, int Replicate, bool IsAlone = false)
{
    public const int PlainReplicate = -1;
    public const int FitReplicate = -2;

    // Far above the number of any replicate.
    private const int AloneCode = 1 << 20;

    public bool IsPlain => Replicate == PlainReplicate;

    public bool IsFit => Replicate == FitReplicate;

    public bool IsReplicate => Replicate >= 0;

    /// <summary>Tells the streams of a level apart, in their order and in files.</summary>
    public int Code => Replicate + (IsAlone ? AloneCode : 0);

    public static SampleStream Plain(int level) => new(level, PlainReplicate);

    public static SampleStream OfCode(int level, int code) =>
        code >= AloneCode + FitReplicate ? new(level, code - AloneCode, IsAlone: true) : new(level, code);

    public static SampleStream Of(SampleId sample) =>
        new(sample.Level, sample.IsFitPoint ? FitReplicate : sample.Replicate ?? PlainReplicate, sample.IsUnpaired);

    public SampleId Sample(long seed, long index) =>
        new()
        {
            Seed = seed,
            Level = Level,
            Replicate = IsReplicate ? Replicate : null,
            IsFitPoint = IsFit,
            IsUnpaired = IsAlone,
            Index = index,
        };
}
