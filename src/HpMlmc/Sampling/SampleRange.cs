namespace HpMlmc.Sampling;

/// <summary>
/// The samples of a stream from <paramref name="Start"/> up to, but not including, <paramref name="End"/>.
/// </summary>
internal readonly record struct SampleRange(SampleStream Stream, long Start, long End)
{
    public long Count => End - Start;

    /// <summary>
    /// The parts that lie in none of some ranges of the same stream, which are in the order of their starts.
    /// </summary>
    public IEnumerable<SampleRange> Without(IEnumerable<SampleRange> covered)
    {
        (long next, long end) = (Start, End);
        foreach (var other in covered.TakeWhile(other => other.Start < end))
        {
            if (other.Start > next)
            {
                yield return this with
                {
                    Start = next,
                    End = other.Start,
                };
            }

            next = Math.Max(next, other.End);
        }

        if (next < end)
        {
            yield return this with
            {
                Start = next,
            };
        }
    }
}
