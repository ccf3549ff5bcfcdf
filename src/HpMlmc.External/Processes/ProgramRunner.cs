using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace HpMlmc.External.Processes;

/// <summary>Runs a program to its end. Unless it succeeds, none of its processes is left.</summary>
internal static class ProgramRunner
{
    // What a program printed is read at once, unless a child that it left behind holds the stream open.
    private static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(1);

    // Ctrl-C and a scheduler's signal may reach the program before they reach this process, and its death is then no
    // failure. Some programs answer them with an ordinary exit code, so every failure waits a little.
    private static readonly TimeSpan WaitAfterSignal = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan WaitAfterFailure = TimeSpan.FromMilliseconds(100);

    /// <param name="start">The command.</param>
    /// <param name="tree">Knows its processes.</param>
    /// <param name="inputPath">The file for its standard input, or null.</param>
    /// <param name="capture">Receives what it prints.</param>
    /// <param name="cancellation">Ends it.</param>
    /// <exception cref="System.ComponentModel.Win32Exception">It could not be started.</exception>
    /// <exception cref="IOException">Its input could not be read, or its output not be stored.</exception>
    public static ProgramEnding Run(
        ProcessStartInfo start,
        ProcessTree tree,
        string? inputPath,
        OutputCapture capture,
        CancellationToken cancellation
    )
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var input = inputPath is null ? Stream.Null : File.OpenRead(inputPath);
        using var over = new CancellationTokenSource();
        using var process = tree.Start(start);
        using Stream output = process.StandardOutput.BaseStream,
            error = process.StandardError.BaseStream;
        var streams = Task.WhenAll(
            FeedAsync(input, process.StandardInput.BaseStream, over.Token),
            capture.CopyAsync(output, error, over.Token)
        );
        var exit = process.WaitForExitAsync(over.Token);

        Wait(Task.WhenAny(exit, capture.Fault), Timeout.InfiniteTimeSpan, cancellation);
        var ending = new ProgramEnding(exit.IsCompleted ? process.ExitCode : null);
        if (!ending.Succeeded || !Wait(streams, DrainTime, cancellation))
        {
            tree.End(process);
            Wait(streams, DrainTime, CancellationToken.None);
        }

        // Output that was not read to its end might lack the result's last digits.
        string? excess =
            ending.Succeeded && !streams.IsCompleted ? "left a process behind that holds its output open" : null;
        over.Cancel();
        if (capture.Fault.IsCompleted)
        {
            var fault = capture.Fault.Result;
            if (fault is not InvalidDataException)
            {
                ExceptionDispatchInfo.Throw(fault);
            }

            return new ProgramEnding(null, fault.Message);
        }

        if (ending.ExitCode is not (null or 0))
        {
            cancellation.WaitHandle.WaitOne(ending.WasInterrupted ? WaitAfterSignal : WaitAfterFailure);
        }

        return ending with
        {
            Excess = excess,
        };
    }

    private static bool Wait(Task task, TimeSpan time, CancellationToken cancellation)
    {
        task.WaitAsync(time, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing)
            .GetAwaiter()
            .GetResult();
        return task.IsCompleted;
    }

    private static async Task FeedAsync(Stream input, Stream program, CancellationToken cancellation)
    {
        // A program need not read all its input, so a broken pipe is no fault.
        try
        {
            using (program)
            {
                await Pipe.CopyAsync(input, program, null, cancellation).ConfigureAwait(false);
            }
        }
        catch (Exception fault) when (fault is IOException or OperationCanceledException) { }
    }
}
