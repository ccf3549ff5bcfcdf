using System.Diagnostics;

namespace HpMlmc.Models;

/// <summary>Gives each solve of one worker a token that ends with the run or with the solve's time limit.</summary>
internal sealed class SolveTimer(Func<int, TimeSpan>? limits, CancellationToken run)
{
    // The most that a timer accepts. A longer limit is as good as none.
    private static readonly TimeSpan Longest = TimeSpan.FromDays(49);

    private volatile Limited? _solve;

    public CancellationToken Token => _solve?.Token ?? run;

    /// <summary>The limit of the solve under way, or null if it has none.</summary>
    public TimeSpan? Limit => _solve?.Limit;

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
        if (limits?.Invoke(level) is { } limit && limit != Timeout.InfiniteTimeSpan && limit <= Longest)
        {
            _solve = new Limited(level, limit, run);
        }
    }

    /// <summary>
    /// Stops the solve's clock until the task has ended, and then charges it the time spent on solving. This is
    /// for a solver that can tell waiting from solving, and that holds the solving to <see cref="Limit"/> itself.
    /// </summary>
    public async Task<T> PausedAsync<T>(Func<Task<T>> start, Func<T, TimeSpan> solving)
    {
        var (solve, spent) = (_solve, TimeSpan.Zero);
        solve?.Pause();
        try
        {
            var result = await start().ConfigureAwait(false);
            spent = solving(result);
            return result;
        }
        finally
        {
            solve?.Resume(spent);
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
            solve.Dispose();
        }
    }

    private sealed class Limited : IDisposable
    {
        private readonly CancellationTokenSource _source;
        private readonly Stopwatch _clock = Stopwatch.StartNew();

        // One solve may wait for several servers at once. It is then charged the longest of those requests.
        private int _pauses;
        private TimeSpan _longestRequest;
        private TimeSpan _allowed;
        private bool _isOver;

        public Limited(int level, TimeSpan limit, CancellationToken run)
        {
            _source = CancellationTokenSource.CreateLinkedTokenSource(run);
            (Level, Limit, Token, _allowed) = (level, limit, _source.Token, limit);
            _source.CancelAfter(limit);
        }

        public int Level { get; }

        public TimeSpan Limit { get; }

        public CancellationToken Token { get; }

        public void Pause()
        {
            lock (_clock)
            {
                _pauses++;
                _clock.Stop();
                CancelAfter(Timeout.InfiniteTimeSpan);
            }
        }

        public void Resume(TimeSpan spent)
        {
            lock (_clock)
            {
                _longestRequest = spent > _longestRequest ? spent : _longestRequest;
                if (--_pauses == 0)
                {
                    (_allowed, _longestRequest) = (_allowed - _longestRequest, TimeSpan.Zero);
                    CancelAfter(_clock.Elapsed < _allowed ? _allowed - _clock.Elapsed : TimeSpan.Zero);
                    _clock.Start();
                }
            }
        }

        public void Dispose()
        {
            lock (_clock)
            {
                _isOver = true;
                _source.Dispose();
            }
        }

        private void CancelAfter(TimeSpan delay)
        {
            // A request may outlive its solve.
            if (_isOver)
            {
                return;
            }

            // A timer that is due at once could still be stopped by the next pause.
            if (delay == TimeSpan.Zero)
            {
                _ = _source.CancelAsync();
            }
            else
            {
                _source.CancelAfter(delay);
            }
        }
    }
}
