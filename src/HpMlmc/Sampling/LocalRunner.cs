using System.Runtime.ExceptionServices;
using HpMlmc.Options;

namespace HpMlmc.Sampling;

/// <summary>Runs samples on this process's threads.</summary>
internal sealed class LocalRunner(Study study) : IDisposable
{
    private readonly List<SampleWorker> _workers = [];

    /// <summary>Runs the ranges into the ledger. On cancellation it returns once the solves under way have ended.</summary>
    /// <exception cref="SampleFailedException">A sample failed, and may not be skipped.</exception>
    public async Task RunAsync(
        IEnumerable<SampleRange> ranges, SampleLedger ledger, CancellationToken cancellation, int mostWorkers = int.MaxValue)
    {
        int workers = Math.Min(study.Workers, mostWorkers);
        var queue = new SampleQueue(ranges, workers);
        var busy = new bool[(int)Math.Min(workers, queue.Remaining)];
        Array.Fill(busy, true);
        while (_workers.Count < busy.Length)
        {
            _workers.Add(new SampleWorker(study));
        }

        long skipsLeft = study.Options.MaxSkippedSamples - ledger.Skipped();
        Exception? firstFailure = null;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

        void Work(int worker)
        {
            try
            {
                _workers[worker].Context.Attach(() => ThreadShare(busy, worker), stop.Token);
                _workers[worker].Run(queue, ledger, () => Interlocked.Decrement(ref skipsLeft) >= 0);
            }
            catch (Exception failure)
            {
                Interlocked.CompareExchange(ref firstFailure, failure, null);
                stop.Cancel();
            }
            finally
            {
                Volatile.Write(ref busy[worker], false);
            }
        }

        await Task.WhenAll(Enumerable.Range(0, busy.Length).Select(worker => Task.Factory.StartNew(
            () => Work(worker), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))).ConfigureAwait(false);
        if (firstFailure is not null)
        {
            ExceptionDispatchInfo.Throw(firstFailure);
        }
    }

    public void Dispose() => _workers.ForEach(worker => worker.Context.DisposeScratch());

    /// <summary>A worker's share of the threads, among the workers that still have samples.</summary>
    private int ThreadShare(bool[] busy, int worker)
    {
        int active = Math.Max(1, busy.AsSpan().Count(true));
        int rank = busy.AsSpan(0, worker).Count(true);
        return Math.Max(1, (study.Threads / active) + (rank < study.Threads % active ? 1 : 0));
    }
}
