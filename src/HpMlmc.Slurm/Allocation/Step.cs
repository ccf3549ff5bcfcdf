using System.Diagnostics;
using HpMlmc.Jobs;
using HpMlmc.Slurm.Scheduler;

namespace HpMlmc.Slurm.Allocation;

/// <summary>One task inside an allocation, from its wait for free cores to its end.</summary>
internal sealed class Step(string id, JobRequest job, SlurmResources resources)
{
    // What a task exits with when a signal has asked it to stop.
    private const int Stopped = 143;

    // As long as Slurm's default between SIGTERM and SIGKILL.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(30);

    private readonly TaskCompletionSource _cancelled = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public JobRequest Job => job;

    public SlurmResources Resources => resources;

    public JobStatus Status { get; private set; } = new(id, job.Name, JobState.Waiting);

    public void Cancel()
    {
        _cancelled.TrySetResult();
        if (Status.State == JobState.Waiting)
        {
            Status = Status with { State = JobState.Cancelled };
        }
    }

    public async Task RunAsync(ProcessStartInfo start)
    {
        Status = Status with { State = JobState.Running };
        int? exitCode = null;
        string complaints;
        try
        {
            (exitCode, complaints) = await WatchAsync(start).ConfigureAwait(false);
        }
        catch (SchedulerException fault)
        {
            complaints = fault.Message;
        }

        // The task writes its own log. What srun says, such as why the task could not start, belongs there too.
        await File.AppendAllTextAsync(job.LogPath, complaints).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Status = Status with
        {
            State =
                exitCode == 0 ? JobState.Ended
                : exitCode == Stopped || _cancelled.Task.IsCompleted ? JobState.Cancelled
                : JobState.Failed,
            Detail = exitCode is null
                ? "a step that could not be started"
                : Invariant($"a step with exit code {exitCode}"),
        };
    }

    private async Task<(int ExitCode, string Complaints)> WatchAsync(ProcessStartInfo start)
    {
        using var process = SlurmProcess.Start(start);
        var said = Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        var exit = process.WaitForExitAsync();
        await Task.WhenAny(exit, _cancelled.Task).ConfigureAwait(false);
        process.StandardInput.Close();
        await exit.WaitAsync(Grace).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!exit.IsCompleted)
        {
            process.Kill(entireProcessTree: true);
        }

        await exit.ConfigureAwait(false);
        return (process.ExitCode, string.Concat(await said.ConfigureAwait(false)));
    }
}
