namespace HpMlmc.Models;

/// <summary>Gives each solve of one worker a token that ends with the run or with the solve's time limit.</summary>
internal sealed class SolveTimer(Func<int, TimeSpan>? limits, CancellationToken run)
{
    // The most that a timer accepts. A longer limit is as good as none.
    private static readonly TimeSpan Longest = TimeSpan.FromDays(49);

    private volatile Limited? _solve;

    public CancellationToken Token => _solve?.Token ?? run;

    /// <summary>Says that the solve under way is past its limit, or is null if it is not.</summary>
    public string? Overdue =>
        _solve is { Token.IsCancellationRequested: true } solve && !run.IsCancellationRequested
            ? Invariant(
                $"the solve on level {solve.Level} went past its time limit of {solve.Limit.TotalSeconds:G4} s."
            )
            : null;

    /// <summary>Refuses a limit that no solve could keep.</summary>
    public void Check(int level)
    {
        if (limits?.Invoke(level) is { Ticks: <= 0 } limit && limit != Timeout.InfiniteTimeSpan)
        {
            throw new ArgumentException(Invariant($"MaxSolveTime must be positive, but is {limit} on level {level}."));
        }
    }

    /// <summary>Ends the solve before, if there is one, and starts the next.</summary>
    public void Start(int level)
    {
        Stop();
        if (limits?.Invoke(level) is { } limit && limit <= Longest)
        {
            var source = CancellationTokenSource.CreateLinkedTokenSource(run);
            _solve = new Limited(level, limit, source, source.Token);
            source.CancelAfter(limit);
        }
    }

    /// <summary>Ends a solve that has returned.</summary>
    /// <exception cref="OperationCanceledException">It was late, so it may have been cut short.</exception>
    public void Stop()
    {
        if (_solve is not null && Overdue is not null)
        {
            throw new OperationCanceledException(Token);
        }

        Clear();
    }

    /// <summary>Forgets the solve, late or not.</summary>
    public void Clear()
    {
        if (_solve is { } solve)
        {
            _solve = null;
            solve.Source.Dispose();
        }
    }

    private sealed record Limited(int Level, TimeSpan Limit, CancellationTokenSource Source, CancellationToken Token);
}
