namespace HpMlmc.Sampling.Sums;

/// <summary>Collects garbage in step with the work on large fields. Smaller studies never come here.</summary>
/// <remarks>
/// The runtime does not see what a scratch file costs, and lets large arrays pile up to several times the memory in
/// use.
/// </remarks>
internal static class Sweeper
{
    private const long LeastBytes = 32 << 20;

    // A collection takes longer on a larger heap, so it waits for this part of the heap's size.
    private const int HeapParts = 4;

    private static long _untilSweep = LeastBytes;

    /// <summary>Hears of memory or disk that is about to be taken.</summary>
    public static void Note(long bytes)
    {
        if (Interlocked.Add(ref _untilSweep, -bytes) < 0)
        {
            Sweep();
        }
    }

    public static void Sweep()
    {
        // Other threads need not sweep as well.
        Volatile.Write(ref _untilSweep, long.MaxValue);
        GC.Collect();
        long heap = GC.GetTotalMemory(forceFullCollection: false);
        Volatile.Write(ref _untilSweep, Math.Max(LeastBytes, heap / HeapParts));
    }
}
