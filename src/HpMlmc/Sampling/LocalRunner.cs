using HpMlmc.Options;

namespace HpMlmc.Sampling;

/// <summary>
/// Runs samples on this process's threads, and replaces a worker whose solve does not stop when told to.
/// </summary>
internal sealed class LocalRunner(Study study, ISampleWitness? witness = null) : IDisposable
{
    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(100);

    private readonly List<SampleWorker> _workers = [];

    /// <summary>
    /// Runs the ranges into the ledger. After a failure the samples under way finish. On cancellation it returns once
    /// their solves have ended or been abandoned.
    /// </summary>
    /// <exception cref="SampleFailedException">A sample failed, and may not be skipped.</exception>
    public async Task RunAsync(
        IEnumerable<SampleRange> ranges,
        SampleLedger ledger,
        CancellationToken cancellation,
        bool isRepeat = false
    )
    {
        // A repeat judges the model, so threads must not disturb each other, and no failure may be passed over.
        int workers = isRepeat ? 1 : study.Workers;
        var batch = new SampleBatch(study, new SampleQueue(ranges, workers), ledger, cancellation)
        {
            Witness = witness,
            IsRepeat = isRepeat,
        };
        bool[] busy = new bool[(int)Math.Min(workers, batch.Queue.Remaining)];
        Array.Fill(busy, true);
        while (_workers.Count < busy.Length)
        {
            _workers.Add(new SampleWorker(study, _workers.Count));
        }

        Task Start(int slot)
        {
            var worker = _workers[slot];
            void Work()
            {
                if (worker.Run(batch, () => ThreadShare(busy, slot)))
                {
                    Volatile.Write(ref busy[slot], false);
                }
            }

            // These are background threads, so an abandoned one does not keep the process alive.
            return Task.Factory.StartNew(
                Work,
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }

        Task[] running = [.. Enumerable.Range(0, busy.Length).Select(Start)];
        var all = Task.WhenAll(running);
        while (!all.IsCompleted)
        {
            await all.WaitAsync(WatchInterval, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            for (int slot = 0; slot < running.Length; slot++)
            {
                if (_workers[slot].AbandonIfStuck(batch))
                {
                    _workers[slot] = new SampleWorker(study, slot);
                    running[slot] = Start(slot);
                    all = Task.WhenAll(running);
                }
            }
        }

        batch.ThrowIfFailed();
    }

    /// <summary>Computes finished samples again, as <see cref="SampleRepeat.JudgeAsync"/> asks for them.</summary>
    public Func<SampleRange, SampleLedger, Task> Repeater(CancellationToken cancellation) =>
        (range, again) => RunAsync([range], again, cancellation, isRepeat: true);

    public void Dispose() => _workers.ForEach(worker => worker.Context.DisposeScratch());

    /// <summary>A worker's share of the threads, among the workers that still have samples.</summary>
    private int ThreadShare(bool[] busy, int worker)
    {
        int active = Math.Max(1, busy.AsSpan().Count(true));
        int rank = busy.AsSpan(0, worker).Count(true);
        return Math.Max(1, (study.Threads / active) + (rank < study.Threads % active ? 1 : 0));
    }
}
