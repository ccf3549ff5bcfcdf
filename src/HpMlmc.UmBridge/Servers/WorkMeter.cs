namespace HpMlmc.UmBridge.Servers;

/// <summary>Tells how much of a request's time was work, and how much it spent in the server's queue.</summary>
/// <remarks>
/// The protocol reports no times, but two bounds are certain. The work is at most the time since the request was sent.
/// It is at least the time since the server's last answer, because a queue moves only when a solve ends. Between
/// these bounds, the mean of the level's timed requests decides. The class is not thread-safe.
/// </remarks>
internal sealed class WorkMeter(int concurrency)
{
    /// <summary>Requests that are sent at least this far apart are taken to arrive in order.</summary>
    public static readonly TimeSpan HeadStart = TimeSpan.FromMilliseconds(20);

    // Timing idles a server for up to one round of requests. So it waits this many rounds, and then ever longer.
    private const int RoundsBeforeSecondTiming = 4;

    private readonly List<Flight> _flights = [];
    private readonly Dictionary<int, LevelTimes> _levels = [];
    private TimeSpan _lastAnswer;
    private bool _worksInParallel;
    private bool _mayHoldAbandonedWork;

    public IReadOnlyList<Flight> Flights => _flights;

    /// <summary>Whether the next request should wait for an idle server, and be timed.</summary>
    /// <remarks>A level is always mixed with the next, but waiting for still finer solves costs too much.</remarks>
    public bool ShouldTime(int level) =>
        concurrency > 1
        && Times(level).Sent >= Times(level).NextTiming
        && _flights.TrueForAll(other => other.Level <= level + 1);

    public Flight Start(int level, TimeSpan now, bool timed)
    {
        var times = Times(level);
        times.Sent++;
        if (timed)
        {
            times.NextTiming = Math.Max(2 * times.Sent, RoundsBeforeSecondTiming * concurrency);
        }

        // Requests that leave together may arrive in either order, unless the first has a head start.
        foreach (var other in _flights)
        {
            other.MayHaveQueued |= !other.IsTimed && now - other.Sent < HeadStart;
        }

        var flight = new Flight(level, now, timed) { MayHaveQueued = _flights.Count > 0 || _mayHoldAbandonedWork };
        _flights.Add(flight);
        return flight;
    }

    public void End(Flight flight, TimeSpan now)
    {
        _flights.Remove(flight);
        if (!flight.WasAnswered)
        {
            // A server goes on with a solve that its client has timed out or cancelled.
            _mayHoldAbandonedWork |= flight.Failure is null or { Fault: Fault.TimedOut };
            return;
        }

        // A timed request is sent before all others. If one is still in flight, this answer has overtaken it, so the
        // server works in parallel.
        _worksInParallel |= _flights.Exists(other => other.IsTimed);
        var times = Times(flight.Level);
        var most = now - flight.Sent;
        var least = flight.MayHaveQueued && _lastAnswer > flight.Sent ? now - _lastAnswer : most;
        if (flight is { IsTimed: true, MayHaveQueued: false, Solution: not null })
        {
            times.Timed.Add(most.Ticks);
        }

        var usual = times.Usual ?? (_worksInParallel ? Extrapolated(flight.Level) ?? most : least);
        flight.Work = TimeSpan.FromTicks(Math.Clamp(usual.Ticks, least.Ticks, most.Ticks));
        (_lastAnswer, _mayHoldAbandonedWork) = (now, false);
    }

    // A level goes untimed while much finer solves are in flight. Costs grow by about one factor from level to level.
    private TimeSpan? Extrapolated(int level) =>
        (Times(level + 1).Usual, Times(level + 2).Usual) switch
        {
            ({ } next, { } after) when after > next => next * (next / after),
            (var next, var after) => next ?? after,
        };

    private LevelTimes Times(int level) => _levels.TryGetValue(level, out var times) ? times : _levels[level] = new();

    private sealed class LevelTimes
    {
        public long Sent { get; set; }

        public long NextTiming { get; set; }

        public List<long> Timed { get; } = [];

        // A level's first solve often builds its mesh, so it counts only until there is a second.
        public TimeSpan? Usual =>
            Timed.Count == 0 ? null : TimeSpan.FromTicks((long)Timed.Skip(Timed.Count > 1 ? 1 : 0).Average());
    }
}
