using System.Diagnostics;
using HpMlmc.Jobs.Files;
using HpMlmc.Sampling;

namespace HpMlmc.Jobs.Worker;

/// <summary>Follows a task's samples, so that its driver can tell a bad sample from a task that was stopped.</summary>
/// <param name="trail">The task's trail, if it has one.</param>
/// <param name="scheduler">Knows whether the task is being preempted.</param>
/// <param name="stop">Stops the task.</param>
internal sealed class TaskWitness(TrailWriter? trail, IJobScheduler scheduler, CancellationTokenSource stop)
    : ISampleWitness
{
    // After a failure the task waits to see whether it is being stopped. Where many cheap samples fail and are skipped,
    // these waits take at most this share of its time.
    private const double DoubtingShare = 0.1;

    // The signal that stops a job reaches its processes one by one, and a solver's program may get it first.
    private static readonly TimeSpan SignalLag = TimeSpan.FromSeconds(1);

    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly Stopwatch _doubting = new();
    private readonly Lock _gate = new();
    private volatile bool _isHalted;
    private volatile SampleFailedException? _lastSkipped;

    public bool IsHalted => _isHalted;

    public SampleFailedException? LastSkipped => _lastSkipped;

    public void Halt() => _isHalted = true;

    public void Note(int worker, SampleStream? stream, long index) => trail?.Note(worker, stream, index);

    public void NoteSkipped(SampleFailedException failure) => _lastSkipped = failure;

    public void DoubtFailure()
    {
        // Solves that fail together wait for one answer.
        lock (_gate)
        {
            if (stop.IsCancellationRequested || _doubting.Elapsed > DoubtingShare * Stopwatch.GetElapsedTime(_started))
            {
                return;
            }

            _doubting.Start();
            if (!stop.Token.WaitHandle.WaitOne(SignalLag) && IsBeingPreempted())
            {
                trail?.End(TaskEnd.Preempted);
                stop.Cancel();
            }

            _doubting.Stop();
        }
    }

    private bool IsBeingPreempted()
    {
        try
        {
            return scheduler.IsBeingPreemptedAsync(stop.Token).GetAwaiter().GetResult();
        }
        catch (Exception)
        {
            // A compute node may be unable to reach the scheduler. The failure then counts as the sample's.
            return false;
        }
    }
}
