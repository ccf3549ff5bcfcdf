using System.Diagnostics;
using HpMlmc.Options;

namespace HpMlmc.Sampling;

/// <summary>Runs chunks of samples on one thread, with scratch memory that lasts from one iteration to the next.</summary>
internal sealed class SampleWorker(Study study)
{
    // Long enough that the queue and the ledger cost nothing, short enough that the workers end together.
    private const double ChunkSeconds = 0.15;

    private static readonly double SecondsPerTick = 1.0 / Stopwatch.Frequency;

    // Samples that turn out far slower than those before them must not wait for the end of their chunk to be stored.
    private static readonly long FlushTicks = Stopwatch.Frequency / 4;

    private readonly Dictionary<int, LevelState> _levels = [];

    public SolveContext Context { get; } = new();

    /// <summary>Runs samples until the queue is empty or the context is cancelled.</summary>
    /// <param name="queue">The samples.</param>
    /// <param name="ledger">Receives every finished sample, also when one fails.</param>
    /// <param name="maySkip">Asked for each failed sample whether the run may go on without it.</param>
    /// <exception cref="SampleFailedException">A sample failed, and may not be skipped.</exception>
    public void Run(SampleQueue queue, SampleLedger ledger, Func<bool> maySkip)
    {
        Func<int, long> chunkSize = level => _levels.GetValueOrDefault(level)?.ChunkSize ?? 1;
        while (!Context.CancellationToken.IsCancellationRequested && queue.TryTake(chunkSize, out SampleRange chunk))
        {
            int level = chunk.Stream.Level;
            if (!_levels.TryGetValue(level, out LevelState? state))
            {
                _levels[level] = state = new(new SampleEvaluator(study, level, Context), new BlockBuilder(level, study.Layout(level).Length));
            }

            long started = Stopwatch.GetTimestamp();
            try
            {
                RunChunk(chunk, state, ledger, maySkip);
            }
            finally
            {
                state.Blocks.FlushTo(ledger, chunk.Stream);
            }

            double fits = ChunkSeconds * chunk.Count / Stopwatch.GetElapsedTime(started).TotalSeconds;
            state.ChunkSize = (long)Math.Clamp(fits, 1, Math.Min(4 * state.ChunkSize, 1 << 24));
        }
    }

    private void RunChunk(SampleRange chunk, LevelState state, SampleLedger ledger, Func<bool> maySkip)
    {
        CancellationToken cancellation = Context.CancellationToken;
        long before = Stopwatch.GetTimestamp();
        long flushed = before;
        for (long index = chunk.Start; index < chunk.End && !cancellation.IsCancellationRequested; index++)
        {
            SampleFailedException? failure = Attempt(state.Evaluator, chunk.Stream, index);
            for (int retry = 0; failure is not null && retry < study.Options.Retries && !cancellation.IsCancellationRequested; retry++)
            {
                failure = Attempt(state.Evaluator, chunk.Stream, index);
            }

            long now = Stopwatch.GetTimestamp();
            double seconds = Math.Max(0, now - before + Context.TakeExtraTicks()) * SecondsPerTick;
            before = now;
            if (failure is null)
            {
                state.Blocks.Next.Reset(index, state.Evaluator.Correction, state.Evaluator.Pair, Context.TakeWork(), seconds);
            }
            else if (cancellation.IsCancellationRequested)
            {
                // Whatever a solve throws while it is being stopped says nothing of its input.
                return;
            }
            else if (maySkip())
            {
                state.Blocks.Next.ResetSkipped(index);
            }
            else
            {
                throw failure;
            }

            state.Blocks.Push();
            if (now - flushed > FlushTicks)
            {
                state.Blocks.FlushTo(ledger, chunk.Stream);
                flushed = now;
            }
        }
    }

    private SampleFailedException? Attempt(SampleEvaluator evaluator, SampleStream stream, long index)
    {
        try
        {
            return evaluator.Evaluate(stream, index) ? null : Failure(stream, index, evaluator.DescribeNonFinite(), null);
        }
        catch (Exception cause) when (cause is not SolverUnavailableException)
        {
            return Failure(stream, index, cause.Message, cause);
        }
    }

    private SampleFailedException Failure(SampleStream stream, long index, string reason, Exception? cause)
    {
        // The work of a failed attempt would make a retried run differ from one that needed no retry.
        Context.TakeWork();
        return new SampleFailedException(stream.Sample(study.Options.Seed, index), SampleEvaluator.InputOf(study, stream, index), reason, cause);
    }

    private sealed record LevelState(SampleEvaluator Evaluator, BlockBuilder Blocks)
    {
        public long ChunkSize { get; set; } = 1;
    }
}
