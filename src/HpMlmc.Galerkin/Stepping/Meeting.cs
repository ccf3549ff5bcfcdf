using System.Diagnostics;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>
/// Where the threads of a solve wait for each other. They meet many times in a millisecond, which only spinning keeps
/// up with. But when cores are short, a spinning thread takes the core that a late one needs. So a thread spins briefly
/// and then sleeps, and spins less after each long wait.
/// </summary>
internal sealed class Meeting(int threads)
{
    /// <summary>A few times what it costs to wake a thread.</summary>
    public static readonly TimeSpan LongestSpin = TimeSpan.FromMicroseconds(200);

    private readonly object _bed = new();
    private TimeSpan _spin = LongestSpin;
    private int _arrived;
    private int _held;
    private int _sleepers;
    private volatile bool _isOver;

    /// <summary>How long the next thread that has to wait will spin.</summary>
    public TimeSpan Spin => threads > Environment.ProcessorCount ? TimeSpan.Zero : _spin;

    /// <summary>Waits until all threads have come.</summary>
    /// <returns>False if the meetings were ended instead.</returns>
    public bool Attend()
    {
        int held = Volatile.Read(ref _held);
        if (Interlocked.Increment(ref _arrived) == threads)
        {
            _arrived = 0;
            Interlocked.Increment(ref _held);
            WakeSleepers();
            return true;
        }

        var (started, spin) = (Stopwatch.GetTimestamp(), Spin);
        while (IsWaiting(held) && Stopwatch.GetElapsedTime(started) < spin)
        {
            Thread.SpinWait(1);
        }

        if (IsWaiting(held))
        {
            Sleep(held);
        }

        // Only a run of short waits shows that the others have cores. Threads may race on this hint without harm.
        bool wasLong = Stopwatch.GetElapsedTime(started) > LongestSpin;
        _spin = TimeSpan.FromTicks(wasLong ? spin.Ticks / 4 : Math.Min(2 * spin.Ticks + 1, LongestSpin.Ticks));
        return Volatile.Read(ref _held) != held;
    }

    /// <summary>Sends away those who wait, and those who come later.</summary>
    public void End()
    {
        _isOver = true;
        Interlocked.MemoryBarrier();
        WakeSleepers();
    }

    private bool IsWaiting(int held) => Volatile.Read(ref _held) == held && !_isOver;

    private void Sleep(int held)
    {
        lock (_bed)
        {
            // The count rises before the last look, so either this thread sees the change or the waker sees the count.
            Interlocked.Increment(ref _sleepers);
            while (IsWaiting(held))
            {
                Monitor.Wait(_bed);
            }

            _sleepers--;
        }
    }

    private void WakeSleepers()
    {
        if (Volatile.Read(ref _sleepers) > 0)
        {
            lock (_bed)
            {
                Monitor.PulseAll(_bed);
            }
        }
    }
}
