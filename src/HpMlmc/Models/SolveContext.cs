using System.Diagnostics;

namespace HpMlmc;

/// <summary>What one solve may use. Each worker has its own, and hands it to one solve at a time.</summary>
public sealed class SolveContext
{
    private readonly Dictionary<(Type Type, int Level), object> _scratch = [];
    private Func<int>? _availableThreads;
    private double _work = double.NaN;
    private int _borrowedThreads;
    private long _borrowedSince;
    private long _borrowedTicks;

    /// <summary>Makes a context with one thread, for calling a solver directly.</summary>
    public SolveContext()
    {
    }

    /// <summary>Signals that the run is stopping. A long solve should watch it and throw.</summary>
    public CancellationToken CancellationToken { get; private set; }

    /// <summary>
    /// How many threads the solve may use now. It grows as other workers run out of samples, so a long solve gains by reading it again.
    /// </summary>
    public int Threads
    {
        get
        {
            int threads = _availableThreads?.Invoke() ?? 1;
            if (threads - 1 != _borrowedThreads)
            {
                Borrow(threads - 1);
            }

            return threads;
        }
    }

    /// <summary>Adds to the work of this solve. If solves report none, their measured time is their work.</summary>
    /// <remarks>Work that does not depend on the clock, such as nodes times steps, makes a run reproducible to the bit.</remarks>
    /// <param name="amount">The work, in <see cref="ILevelSolver{TSolution}.WorkUnit"/>.</param>
    public void ReportWork(double amount)
    {
        if (!(amount >= 0 && double.IsFinite(amount)))
        {
            throw new ArgumentOutOfRangeException(nameof(amount), amount, "Work must be finite and not negative.");
        }

        _work = double.IsNaN(_work) ? amount : _work + amount;
    }

    /// <summary>Gives this worker's own object of a type for a level, made at first use. It is disposed when the run ends.</summary>
    /// <typeparam name="T">The type, such as an array or a solver that is not thread-safe.</typeparam>
    /// <param name="level">The level that the object is for.</param>
    /// <param name="create">Makes the object for a level.</param>
    public T Scratch<T>(int level, Func<int, T> create)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(create);
        if (!_scratch.TryGetValue((typeof(T), level), out object? kept))
        {
            _scratch[(typeof(T), level)] = kept = create(level);
        }

        return (T)kept;
    }

    internal void Attach(Func<int> threads, CancellationToken cancellation) => (_availableThreads, CancellationToken) = (threads, cancellation);

    /// <summary>The work reported since the last call, or NaN if none was.</summary>
    internal double TakeWork()
    {
        (double taken, _work) = (_work, double.NaN);
        return taken;
    }

    /// <summary>The time that threads other than the worker's were lent to solves since the last call.</summary>
    internal long TakeBorrowedTicks()
    {
        if (_borrowedThreads != 0)
        {
            Borrow(0);
        }

        (long taken, _borrowedTicks) = (_borrowedTicks, 0);
        return taken;
    }

    internal void DisposeScratch()
    {
        foreach (IDisposable disposable in _scratch.Values.OfType<IDisposable>())
        {
            disposable.Dispose();
        }

        _scratch.Clear();
    }

    private void Borrow(int threads)
    {
        long now = Stopwatch.GetTimestamp();
        _borrowedTicks += _borrowedThreads * (now - _borrowedSince);
        (_borrowedThreads, _borrowedSince) = (threads, now);
    }
}
