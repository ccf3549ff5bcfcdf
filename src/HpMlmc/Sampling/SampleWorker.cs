using System.Diagnostics;
using HpMlmc.Models;
using HpMlmc.Options;

namespace HpMlmc.Sampling;

/// <summary>
/// Runs chunks of samples on one thread, with scratch memory that lasts from one iteration to the next.
/// </summary>
internal sealed class SampleWorker(Study study, int slot)
{
    // Long enough that the queue and the ledger cost nothing, short enough that the workers end together.
    private const double ChunkSeconds = 0.15;

    private static readonly double SecondsPerTick = 1.0 / Stopwatch.Frequency;

    // Samples that turn out far slower than those before them must not wait for the end of their chunk to be stored.
    private static readonly long FlushTicks = Stopwatch.Frequency / 4;

    private readonly Dictionary<int, LevelWork> _levels = [];
    private readonly SolveWatch _watch = new();
    private SampleRange _chunk;

    // Its buffers are as large as the level's values, so a worker has one at a time and none while it is idle.
    private SampleEvaluator? _evaluator;

    public SolveContext Context { get; } = new() { RunDirectory = study.Options.RunDirectory };

    /// <summary>
    /// Runs samples until the batch is empty or ending. The batch gets every finished sample, and any failure.
    /// </summary>
    /// <returns>False if the worker was abandoned meanwhile.</returns>
    public bool Run(SampleBatch batch, Func<int> threads)
    {
        Context.Attach(threads, new SolveTimer(study.Options.MaxSolveTime, batch.Cancellation));
        Func<int, long> chunkSize = level => _levels.GetValueOrDefault(level)?.ChunkSize ?? 1;
        try
        {
            while (!batch.IsEnding && !_watch.IsAbandoned && batch.Queue.TryTake(chunkSize, out _chunk))
            {
                RunChunk(batch, StateOf(_chunk.Stream.Level));
            }
        }
        catch (Exception failure)
        {
            batch.Fail(failure);
        }

        _evaluator = null;
        if (_watch.IsAbandoned)
        {
            Context.DisposeScratch();
        }

        return !_watch.IsAbandoned;
    }

    /// <summary>
    /// Gives up on a solve that ignores its token, and does in its place what the worker had left to do.
    /// </summary>
    public bool AbandonIfStuck(SampleBatch batch)
    {
        string? overdue = Context.Timer.Overdue;
        if (!_watch.TryAbandon(Context))
        {
            return false;
        }

        var state = _levels[_chunk.Stream.Level];
        long index = Context.Sample?.Index ?? _chunk.Start;
        if (overdue is not null)
        {
            var failure = Failure(index, $"{overdue} It ignores its token, and was left running.", null);

            // The solve is still running, so a solver that limits its solves cannot be given another in its place.
            if (study.Model.MaxConcurrency is null && batch.TrySkip(failure))
            {
                state.Blocks.Next.ResetSkipped(index);
                state.Blocks.Push();
                batch.Queue.Return(_chunk with { Start = index + 1 });
            }
            else
            {
                batch.Fail(failure);
            }
        }

        EndChunk(batch, state);
        return true;
    }

    private LevelWork StateOf(int level)
    {
        if (!_levels.TryGetValue(level, out var state))
        {
            Context.Timer.Check(level);
            Context.Timer.Check(Math.Max(0, level - 1));
            _levels[level] = state = new(
                new BlockBuilder(level, study.Layout(level).Length),
                study.SampleCores(level) ?? (study.Model.IsAsynchronous ? 0 : 1)
            );
        }

        return state;
    }

    private void RunChunk(SampleBatch batch, LevelWork state)
    {
        batch.Cores.Take(state.Cores);
        long started = Stopwatch.GetTimestamp();
        try
        {
            RunSamples(batch, state);
        }
        catch (Exception failure)
        {
            // The failure is known before the cores are free, so that no one who waits for them starts a sample.
            batch.Fail(failure);
        }

        if (!_watch.IsAbandoned)
        {
            EndChunk(batch, state);
            double fits = ChunkSeconds * _chunk.Count / Stopwatch.GetElapsedTime(started).TotalSeconds;
            state.ChunkSize = (long)Math.Clamp(fits, 1, Math.Min(4 * state.ChunkSize, 1 << 24));
        }
    }

    private void EndChunk(SampleBatch batch, LevelWork state)
    {
        batch.Witness?.Note(slot, null, 0);
        batch.Cores.Return(state.Cores);
        state.Blocks.FlushTo(batch.Ledger, _chunk.Stream);
    }

    private void RunSamples(SampleBatch batch, LevelWork state)
    {
        var known = study.Options.SamplesToSkip is { Count: > 0 } listed ? listed : null;
        if (_evaluator?.Stream != _chunk.Stream)
        {
            _evaluator = null;
            _evaluator = new SampleEvaluator(study, _chunk.Stream, Context, batch.IsRepeat);
        }

        long before = Stopwatch.GetTimestamp();
        long flushed = before;
        for (long index = _chunk.Start; index < _chunk.End && !batch.IsEnding; index++)
        {
            if (known?.Contains(_chunk.Stream.Sample(study, index)) == true)
            {
                state.Blocks.Next.ResetSkipped(index);
                state.Blocks.Push();
                continue;
            }

            batch.Witness?.Note(slot, _chunk.Stream, index);
            Exception? failure;
            int retries = study.Options.Retries;
            do
            {
                _watch.Enter();
                failure = Attempt(_evaluator, index);
                if (!_watch.TryLeave())
                {
                    return;
                }
            } while (failure is SampleFailedException failed && IsRetried(failed, retries--, batch));

            long now = Stopwatch.GetTimestamp();
            double seconds = Math.Max(0, now - before + Context.TakeExtraTicks()) * SecondsPerTick;
            before = now;
            if (failure is null)
            {
                double work = Context.TakeWork();
                state.Blocks.Next.Reset(index, _evaluator.Correction, _evaluator.Pair, work, seconds);
                if (index == 0)
                {
                    state.Blocks.Next.First = SampleDigest.Of(study.Layout(_chunk.Stream.Level), _evaluator.Pair);
                }

                state.Blocks.Rows.Add(_evaluator.Row(index, double.IsNaN(work) ? seconds : work));
                state.Blocks.Solves.Add(_evaluator.Solve(index, double.IsNaN(work) ? seconds : work));
            }
            else if (batch.IsEnding)
            {
                // A solve that is being stopped, or has not had its retries, says nothing of its input.
                return;
            }
            else if (failure is SampleFailedException skippable && batch.TrySkip(skippable))
            {
                state.Blocks.Next.ResetSkipped(index);
            }
            else
            {
                batch.Fail(failure);
                return;
            }

            state.Blocks.Push();
            if (now - flushed > FlushTicks)
            {
                state.Blocks.FlushTo(batch.Ledger, _chunk.Stream);
                flushed = now;
            }
        }
    }

    private bool IsRetried(SampleFailedException failure, int retriesLeft, SampleBatch batch)
    {
        if (batch.IsEnding)
        {
            return false;
        }

        if (retriesLeft > 0)
        {
            study.Log.SampleRetried(failure.Sample, failure.Reason);
            return true;
        }

        batch.Witness?.DoubtFailure();
        return false;
    }

    /// <summary>Computes a sample once, and gives its failure or null.</summary>
    private Exception? Attempt(SampleEvaluator evaluator, long index)
    {
        Exception failure;
        try
        {
            if (evaluator.Evaluate(index))
            {
                return null;
            }

            failure = Failure(index, evaluator.DescribeNonFinite(), null);
        }
        catch (SolverUnavailableException unavailable)
        {
            failure = unavailable;
        }
        catch (Exception cause)
        {
            string reason =
                Context.Timer.Overdue is not { } overdue ? cause.Message
                : cause is OperationCanceledException ? overdue
                : $"{overdue} {cause.Message}";
            failure = Failure(index, reason, cause);
        }

        // The work of a failed attempt would make a retried run differ from one that needed no retry.
        Context.TakeWork();
        Context.Timer.Clear();
        return failure;
    }

    private SampleFailedException Failure(long index, string reason, Exception? cause) =>
        new(_chunk.Stream.Sample(study, index), _chunk.Stream.Input(study, index), reason, cause);

    private sealed record LevelWork(BlockBuilder Blocks, int Cores)
    {
        public long ChunkSize { get; set; } = 1;
    }
}
