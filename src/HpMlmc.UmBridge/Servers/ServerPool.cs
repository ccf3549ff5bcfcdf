using System.Diagnostics;
using HpMlmc.UmBridge.Protocol;

namespace HpMlmc.UmBridge.Servers;

/// <summary>Lends out places on the servers that are there, and looks for the return of those that are away.</summary>
internal sealed class ServerPool(
    IEnumerable<(Server Server, UmBridgeException? Absence)> servers,
    UmBridgeOptions options
) : IDisposable
{
    // A probe is cheap, and a server that is back should not stand idle for long.
    private const double MostPauseSeconds = 2;

    // The limit of an outage is checked this often, also while a probe hangs.
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    private readonly Member[] _members = [.. servers.Select(entry => new Member(entry.Server, entry.Absence))];
    private readonly CancellationTokenSource _disposal = new();
    private readonly Lock _lock = new();
    private TaskCompletionSource _changed = NewSignal();
    private long _turn;

    /// <summary>Waits for a place on the least busy server, which must be given back.</summary>
    /// <param name="outage">How long this solve has already gone without a server.</param>
    /// <param name="cancellation">Stops waiting.</param>
    /// <returns>The server, and the outage including this wait.</returns>
    /// <exception cref="SolverUnavailableException">The outage has reached its limit.</exception>
    public async Task<(Server Server, TimeSpan Outage)> TakeAsync(TimeSpan outage, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            ObjectDisposedException.ThrowIf(_disposal.IsCancellationRequested, this);
            Task changed;
            bool allAway;
            lock (_lock)
            {
                if (outage >= options.MaxOutage && Array.TrueForAll(_members, member => member.Trouble is not null))
                {
                    throw Unavailable();
                }

                foreach (var away in _members.Where(member => member is { IsAway: true, IsProbed: false }))
                {
                    away.IsProbed = true;
                    _ = ProbeAsync(away, ModelClient.Pause(away.Probes++, MostPauseSeconds));
                }

                if (
                    _members
                        .Where(member => !member.IsAway && member.Load < options.MaxConcurrency)
                        .MinBy(member => (member.Load, member.LastTurn)) is
                    { } chosen
                )
                {
                    (chosen.Load, chosen.LastTurn) = (chosen.Load + 1, ++_turn);
                    return (chosen.Server, outage);
                }

                // A server that declines requests while it works on another of ours is busy, not away.
                allAway = Array.TrueForAll(_members, member => member is { IsAway: true, Load: 0 });
                changed = _changed.Task;
            }

            long since = Stopwatch.GetTimestamp();
            await changed
                .WaitAsync(allAway ? Tick : Timeout.InfiniteTimeSpan, cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            outage += allAway ? Stopwatch.GetElapsedTime(since) : TimeSpan.Zero;
        }
    }

    /// <summary>
    /// Gives a place back. A server that left the flight unanswered is away until it passes a probe, unless it has only
    /// lost a job.
    /// </summary>
    public void GiveBack(Server server, Flight? flight) => Change(_members.First(m => m.Server == server), member =>
        {
            member.Load--;
            if (flight is { WasAnswered: true })
            {
                (member.Trouble, member.Probes) = (member.IsAway ? member.Trouble : null, 0);
            }
            else if (flight is not null)
            {
                (member.Trouble, member.IsAway) = (
                    flight.Failure,
                    member.IsAway || flight.Failure?.Fault != Fault.JobLost
                );
            }
        });

    public void Dispose() => _disposal.Cancel();

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private SolverUnavailableException Unavailable() =>
        new(
            FormattableString.Invariant(
                $"No server solved within the MaxOutage of {options.MaxOutage.TotalSeconds} s. "
            ) + RollCall.Explain(_members.Select(member => member.Trouble!)),
            _members[0].Trouble
        );

    private async Task ProbeAsync(Member away, TimeSpan pause)
    {
        var absence = away.Trouble;
        try
        {
            await Task.Delay(pause, _disposal.Token).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            absence = await away.Server.ProbeAsync(_disposal.Token).ConfigureAwait(false);
        }
        catch (Exception) when (_disposal.IsCancellationRequested)
        {
            // Nobody needs the server any more.
        }
        finally
        {
            Change(away, member =>
                (member.Trouble, member.IsAway, member.IsProbed) = (
                    absence ?? member.Trouble,
                    absence is not null,
                    false
                )
            );
        }
    }

    private void Change(Member member, Action<Member> change)
    {
        lock (_lock)
        {
            change(member);
            _changed.SetResult();
            _changed = NewSignal();
        }
    }

    private sealed class Member(Server server, UmBridgeException? absence)
    {
        public Server Server => server;

        /// <summary>The latest failure. Only an answered evaluation clears it, since a probe proves less.</summary>
        public UmBridgeException? Trouble { get; set; } = absence;

        public bool IsAway { get; set; } = absence is not null;

        public bool IsProbed { get; set; }

        /// <summary>The number of probes since the server last answered an evaluation.</summary>
        public int Probes { get; set; }

        public int Load { get; set; }

        public long LastTurn { get; set; }
    }
}
