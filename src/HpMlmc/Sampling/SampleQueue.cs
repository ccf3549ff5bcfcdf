using System.Numerics;

namespace HpMlmc.Sampling;

/// <summary>
/// Deals out an iteration's samples in chunks, the finest level first so that the short samples fill the end. It is
/// thread-safe.
/// </summary>
internal sealed class SampleQueue
{
    private readonly List<SampleRange> _ranges;
    private readonly int _workers;
    private readonly Lock _gate = new();
    private long _remaining;

    public SampleQueue(IEnumerable<SampleRange> wanted, int workers)
    {
        _workers = workers;

        // The end of the list is dealt first.
        _ranges =
        [
            .. wanted
                .SelectMany(Stages)
                .OrderByDescending(range => range.Stream.Level)
                .ThenBy(range => range.Start)
                .Reverse(),
        ];
        _remaining = _ranges.Sum(range => range.Count);

        // Two samples of level 0 lead: they show a broken model at once, and give an estimate to a run that stops
        // early.
        int lead = _ranges.FindLastIndex(range => range is { Stream.Level: 0, Start: 0 });
        if (lead >= 0)
        {
            var whole = _ranges[lead];
            long split = Math.Min(2, whole.End);
            _ranges[lead] = whole with { Start = split };
            _ranges.Add(whole with { End = split });
            _ranges.RemoveAll(range => range.Count == 0);
        }
    }

    public long Remaining => Interlocked.Read(ref _remaining);

    /// <summary>Takes the next chunk, which is one node of the merge tree.</summary>
    /// <param name="wantedCount">How many samples of a level the worker would like.</param>
    /// <param name="chunk">The samples to run.</param>
    public bool TryTake(Func<int, long> wantedCount, out SampleRange chunk)
    {
        lock (_gate)
        {
            if (_ranges is not [.., var range])
            {
                chunk = default;
                return false;
            }

            long share = Math.Max(1, _remaining / (2L * _workers));
            long count =
                1L
                << BitOperations.Log2((ulong)Math.Min(Math.Min(wantedCount(range.Stream.Level), share), range.Count));
            if (range.Start > 0)
            {
                count = Math.Min(count, range.Start & -range.Start);
            }

            chunk = range with { End = range.Start + count };
            _ranges[^1] = range with { Start = chunk.End };
            if (chunk.End == range.End)
            {
                _ranges.RemoveAt(_ranges.Count - 1);
            }

            Interlocked.Add(ref _remaining, -count);
            return true;
        }
    }

    /// <summary>Takes back samples that were dealt and not run. They are dealt next.</summary>
    public void Return(SampleRange range)
    {
        lock (_gate)
        {
            if (range.Count > 0)
            {
                _ranges.Add(range);
                Interlocked.Add(ref _remaining, range.Count);
            }
        }
    }

    /// <summary>
    /// Cuts a range at each power of two. The copies of a design then grow together, and a run that is cut short can
    /// use their points.
    /// </summary>
    private static IEnumerable<SampleRange> Stages(SampleRange range)
    {
        while (range.Count > 0)
        {
            long end = Math.Min(range.End, 2L << BitOperations.Log2((ulong)range.Start));
            yield return range with
            {
                End = end,
            };
            range = range with { Start = end };
        }
    }
}
