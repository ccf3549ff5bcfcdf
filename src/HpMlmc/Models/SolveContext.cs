using System.Diagnostics;
using HpMlmc.Models;

namespace HpMlmc;

/// <summary>What one solve may use. Each worker has its own, and hands it to one solve at a time.</summary>
public sealed class SolveContext
{
    private readonly Dictionary<(Type Type, int Level, string? Key), object> _scratch = [];
    private Func<int>? _availableThreads;
    private int? _statedCores;
    private double _work = double.NaN;
    private int _borrowedThreads;
    private long _borrowedSince;
    private long _extraTicks;

    /// <summary>Makes a context with one thread, for calling a solver directly.</summary>
    public SolveContext() { }

    /// <summary>
    /// Signals that the run is stopping, or that the solve is past its time limit. A long solve should watch it and
    /// throw.
    /// </summary>
    public CancellationToken CancellationToken => Timer.Token;

    /// <summary>
    /// The sample that this solve belongs to, or null if the solver is called directly. The coarse solve of a sample is
    /// one level below the sample's. The id is for names and logs: the solution must not depend on it.
    /// </summary>
    public SampleId? Sample { get; internal set; }

    /// <summary>
    /// How many threads the solve may use now. It grows as other workers run out of samples, so a long solve gains by
    /// reading it again. On a level that states its <see cref="LevelInfo.Cores"/>, it is that number.
    /// </summary>
    public int Threads
    {
        get
        {
            int threads = _statedCores ?? _availableThreads?.Invoke() ?? 1;
            if (threads - 1 != _borrowedThreads)
            {
                Borrow(threads - 1);
            }

            return threads;
        }
    }

    internal SolveTimer Timer { get; private set; } = new(null, CancellationToken.None);

    /// <summary>Where the run is stored, if it is.</summary>
    internal string? RunDirectory { get; init; }

    /// <summary>Adds to the work of this solve. If solves report none, their measured time is their work.</summary>
    /// <remarks>
    /// Work that does not depend on the clock, such as nodes times steps, makes a run reproducible to the bit.
    /// </remarks>
    /// <param name="amount">The work, in <see cref="ILevelSolver{TSolution}.WorkUnit"/>.</param>
    public void ReportWork(double amount)
    {
        if (!(amount >= 0 && double.IsFinite(amount)))
        {
            throw new ArgumentOutOfRangeException(nameof(amount), amount, "Work must be finite and not negative.");
        }

        _work = double.IsNaN(_work) ? amount : _work + amount;
    }

    /// <summary>Takes time off this solve's measured time, because it was spent waiting and not computing.</summary>
    /// <param name="time">The time, such as that spent in a server's queue.</param>
    public void ReportWaiting(TimeSpan time)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(time, TimeSpan.Zero);
        _extraTicks -= (long)(time.TotalSeconds * Stopwatch.Frequency);
    }

    /// <summary>
    /// Gives this worker's own object of a type for a level, made at first use. It is disposed when the run ends.
    /// </summary>
    /// <remarks>Two calls for one type and level give the same object. For two objects, give each a key.</remarks>
    /// <typeparam name="T">The type, such as an array or a solver that is not thread-safe.</typeparam>
    /// <param name="level">The level that the object is for.</param>
    /// <param name="create">Makes the object for a level.</param>
    public T Scratch<T>(int level, Func<int, T> create)
        where T : class => Kept(level, null, create);

    /// <summary>Gives one of this worker's own objects of a type for a level. Each key has its own.</summary>
    /// <typeparam name="T">The type, such as an array or a solver that is not thread-safe.</typeparam>
    /// <param name="level">The level that the object is for.</param>
    /// <param name="key">Tells the object from others of its type, such as "old" and "new".</param>
    /// <param name="create">Makes the object for a level, at first use. It is disposed when the run ends.</param>
    public T Scratch<T>(int level, string key, Func<int, T> create)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(key);
        return Kept(level, key, create);
    }

    internal void Attach(Func<int> threads, SolveTimer timer) => (_availableThreads, Timer) = (threads, timer);

    /// <summary>Starts a solve's time limit, and counts its time once for each core that its level states.</summary>
    internal void BeginSolve(LevelLayout layout)
    {
        Timer.Start(layout.Level);
        if (layout.Info.Cores is not null || _statedCores is not null)
        {
            _statedCores = layout.Info.Cores;
            Borrow((_statedCores ?? 1) - 1);
        }
    }

    /// <summary>The work reported since the last call, or NaN if none was.</summary>
    internal double TakeWork()
    {
        (double taken, _work) = (_work, double.NaN);
        return taken;
    }

    /// <summary>
    /// The time that other threads were lent to solves since the last call, less the time spent waiting.
    /// </summary>
    internal long TakeExtraTicks()
    {
        if (_borrowedThreads != 0)
        {
            Borrow(0);
        }

        (long taken, _extraTicks) = (_extraTicks, 0);
        return taken;
    }

    internal void DisposeScratch()
    {
        foreach (var disposable in _scratch.Values.OfType<IDisposable>())
        {
            disposable.Dispose();
        }

        _scratch.Clear();
    }

    private T Kept<T>(int level, string? key, Func<int, T> create)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(create);
        if (!_scratch.TryGetValue((typeof(T), level, key), out object? kept))
        {
            _scratch[(typeof(T), level, key)] = kept = create(level);
        }

        return (T)kept;
    }

    private void Borrow(int threads)
    {
        long now = Stopwatch.GetTimestamp();
        _extraTicks += _borrowedThreads * (now - _borrowedSince);
        (_borrowedThreads, _borrowedSince) = (threads, now);
    }
}
