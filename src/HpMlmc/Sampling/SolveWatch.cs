using System.Diagnostics;

namespace HpMlmc.Sampling;

/// <summary>Decides who owns a worker's state: its own thread, or the runner once it has given up on a solve.</summary>
/// <remarks>A thread cannot be stopped from outside. It can only be left behind, and must then touch nothing.</remarks>
internal sealed class SolveWatch
{
    private const long Outside = 0;
    private const long Abandoned = -1;

    // Time for a solve to notice its token, and for an external program to be ended.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private long _attempts;
    private long _current;
    private (long Attempt, long Since) _told;

    public bool IsAbandoned => Volatile.Read(ref _current) == Abandoned;

    public void Enter() => Volatile.Write(ref _current, ++_attempts);

    /// <summary>Tells the worker, as it comes back from the model, whether it still owns its state.</summary>
    public bool TryLeave() => Interlocked.CompareExchange(ref _current, Outside, _attempts) == _attempts;

    /// <summary>
    /// Takes the state from a worker whose solve has gone on too long since its token was first seen cancelled.
    /// </summary>
    public bool TryAbandon(SolveContext context)
    {
        long attempt = Volatile.Read(ref _current);
        if (attempt == Outside || !context.CancellationToken.IsCancellationRequested)
        {
            return false;
        }

        if (_told.Attempt != attempt)
        {
            _told = (attempt, Stopwatch.GetTimestamp());
        }

        return Stopwatch.GetElapsedTime(_told.Since) >= Grace
            && Interlocked.CompareExchange(ref _current, Abandoned, attempt) == attempt;
    }
}
