using System.Runtime.ExceptionServices;
using HpMlmc.Options;

namespace HpMlmc.Sampling;

/// <summary>What the workers of one call share: the samples, the cores, the skips and the first failure.</summary>
internal sealed class SampleBatch(Study study, SampleQueue queue, SampleLedger ledger, CancellationToken cancellation)
{
    private long _skipsLeft = study.Options.MaxSkippedSamples - FailedSamples(study, ledger);
    private Exception? _failure;

    public SampleQueue Queue => queue;

    public SampleLedger Ledger => ledger;

    public CoreGate Cores { get; } = new(study.Threads);

    public CancellationToken Cancellation => cancellation;

    public ISampleWitness? Witness { get; init; }

    /// <summary>Whether the samples are only computed again, to compare their values with the stored ones.</summary>
    public bool IsRepeat { get; init; }

    /// <summary>Whether no further sample may start. After a failure, those under way still finish.</summary>
    public bool IsEnding =>
        cancellation.IsCancellationRequested || Volatile.Read(ref _failure) is not null || Witness?.IsHalted == true;

    /// <summary>The skipped samples that count against the options' limit, which those skipped by id do not.</summary>
    public static long FailedSamples(Study study, SampleLedger ledger)
    {
        long Listed(SampleStream stream, SampleBlock block) =>
            study.Options.SamplesToSkip.Count(sample =>
                sample.Index >= block.Start && sample.Index < block.End && sample == stream.Sample(study, sample.Index)
            );

        return ledger.Streams.Sum(stream =>
            ledger.Blocks(stream).Sum(block => Math.Max(0, block.Skipped - Listed(stream, block)))
        );
    }

    /// <summary>Asks whether the run may go on without one more failed sample.</summary>
    public bool TrySkip(SampleFailedException failure)
    {
        bool maySkip = !IsRepeat && Interlocked.Decrement(ref _skipsLeft) >= 0;
        if (maySkip)
        {
            study.Log.SampleSkipped(failure.Sample, failure.Reason);
            Witness?.NoteSkipped(failure);
        }

        return maySkip;
    }

    public void Fail(Exception failure) => Interlocked.CompareExchange(ref _failure, failure, null);

    public void ThrowIfFailed()
    {
        if (_failure is not null)
        {
            ExceptionDispatchInfo.Throw(_failure);
        }
    }
}
