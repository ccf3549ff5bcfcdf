namespace HpMlmc.Sampling;

/// <summary>The samples of a stream from <paramref name="Start"/> up to, but not including, <paramref name="End"/>.</summary>
internal readonly record struct SampleRange(SampleStream Stream, long Start, long End)
{
    public long Count => End - Start;
}
