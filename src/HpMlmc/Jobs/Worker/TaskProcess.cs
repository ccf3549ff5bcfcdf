using System.Runtime.InteropServices;
using HpMlmc.Jobs.Files;
using HpMlmc.Options;
using HpMlmc.Storage;

namespace HpMlmc.Jobs.Worker;

/// <summary>What a call to estimate does in a process that a task has started. The console is the task's log.</summary>
internal static class TaskProcess
{
    // What a shell reports for a process that SIGTERM has ended.
    private const int Stopped = 143;
    private const int Failed = 1;

    /// <summary>
    /// Runs the task and ends the process or, at one of the program's earlier estimates, gives its result.
    /// </summary>
    public static async Task<MlmcResult> RunOrPassAsync(
        Study study,
        IJobScheduler scheduler,
        JobRole role,
        RunFolder folder
    )
    {
        var submission = new Submission(role.Submission!);
        int exitCode;
        try
        {
            if (!role.IsFor(folder))
            {
                return Pass(folder, role, submission);
            }

            exitCode = await RunAsync(study, scheduler, submission, role.Task).ConfigureAwait(false);
        }
        catch (Exception failure)
        {
            // No exception may reach the program, which might catch it and go on as if it were the driver.
            await Console.Error.WriteLineAsync(failure.ToString()).ConfigureAwait(false);
            exitCode = Failed;
        }

        Environment.Exit(exitCode);
        return null;
    }

    private static MlmcResult Pass(RunFolder folder, JobRole role, Submission submission)
    {
        if (!Directory.Exists(folder.Path))
        {
            string reason =
                $"A task of the run in '{role.RunDirectory}' came to an estimate in '{folder.RunDirectory}', "
                + "which holds no run. The program must do the same each time it starts.";
            Submission.Write(submission.Failure(role.Task), new TaskFailure(null, reason));
            throw new MlmcException(reason);
        }

        return Mlmc.Open(folder.RunDirectory);
    }

    private static async Task<int> RunAsync(Study study, IJobScheduler scheduler, Submission submission, int task)
    {
        // A scheduler sends SIGTERM some seconds before it kills a task that is cancelled, preempted or out of time.
        var stop = new CancellationTokenSource();
        void OnSignal(PosixSignalContext context)
        {
            context.Cancel = true;
            stop.Cancel();
        }

        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        await TaskWorker
            .RunAsync(study, scheduler, submission, task, isNewProcess: true, stop.Token)
            .ConfigureAwait(false);
        return stop.IsCancellationRequested ? Stopped : 0;
    }
}
