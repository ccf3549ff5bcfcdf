using System.Diagnostics;
using HpMlmc.Jobs.Files;
using HpMlmc.Sampling;

namespace HpMlmc.Jobs.Worker;

/// <summary>Follows a task's samples, so that its driver can tell a bad sample from a task that was stopped.</summary>
internal sealed class TaskWitness(TrailWriter? trail, CancellationToken signal) : ISampleWitness
{
    // The signal that stops a job reaches its processes one by one, and a solver's program may get it first.
    private static readonly TimeSpan SignalLag = TimeSpan.FromSeconds(1);

    // Where many cheap samples fail and are skipped, waiting for signals takes at most this share of the task's time.
    private const double WaitingShare = 0.1;

    private readonly long _started = Stopwatch.GetTimestamp();
    private long _waits;
    private volatile bool _isHalted;
    private volatile SampleFailedException? _lastSkipped;

    public bool IsHalted => _isHalted;

    public SampleFailedException? LastSkipped => _lastSkipped;

    public void Halt() => _isHalted = true;

    public void Note(int worker, SampleStream? stream, long index) => trail?.Note(worker, stream, index);

    public void NoteSkipped(SampleFailedException failure) => _lastSkipped = failure;

    public void AwaitSignal()
    {
        if (Interlocked.Read(ref _waits) * SignalLag <= WaitingShare * Stopwatch.GetElapsedTime(_started))
        {
            Interlocked.Increment(ref _waits);
            signal.WaitHandle.WaitOne(SignalLag);
        }
    }
}
