using System.Text;
using System.Text.RegularExpressions;

namespace HpMlmc.External.Processes;

/// <summary>Carries a program's two streams into files of its folder, up to a limit.</summary>
internal sealed class OutputCapture(string folder, long mostBytes)
{
    // So much of the end of each stream is quoted in an error.
    private const int TailBytes = 1500;
    private const int TailLines = 12;

    // gfortran follows its message with so many of these that it would be cut off.
    private const string StackFrame = @"^(#\d+ +0x[0-9a-f]+ in |\tat \S+:\d+$)";

    private readonly TaskCompletionSource<Exception> _fault = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _bytes;

    public string OutputPath { get; } = Path.Combine(folder, "solve.stdout");

    public string ErrorPath { get; } = Path.Combine(folder, "solve.stderr");

    /// <summary>
    /// Completes if the limit is passed, with an <see cref="InvalidDataException"/>, or a file cannot be written.
    /// </summary>
    public Task<Exception> Fault => _fault.Task;

    /// <summary>Completes when every process has closed both streams, or on cancellation. It does not fail.</summary>
    public Task CopyAsync(Stream output, Stream error, CancellationToken cancellation) =>
        Task.WhenAll(CopyAsync(output, OutputPath, cancellation), CopyAsync(error, ErrorPath, cancellation));

    /// <summary>The last lines of each stream that has any, under a heading.</summary>
    public string Tails() => Tail("output", OutputPath) + Tail("error output", ErrorPath);

    private static string Tail(string name, string path)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return "";
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        file.Position = Math.Max(0, file.Length - TailBytes);
        using var reader = new StreamReader(file, Encoding.UTF8);

        // Control characters would act on the terminal that shows the error.
        var lines = reader
            .ReadToEnd()
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Where(line => !Regex.IsMatch(line, StackFrame))
            .TakeLast(TailLines)
            .Select(line => string.Concat(line.Select(letter => char.IsControl(letter) ? ' ' : letter)).TrimEnd());
        return $"\nThe end of its {name}:{string.Concat(lines.Select(line => $"\n    {line}"))}";
    }

    private void Count(int bytes)
    {
        if (Interlocked.Add(ref _bytes, bytes) > mostBytes)
        {
            throw new InvalidDataException(
                Invariant($"printed more than its limit of {mostBytes / 1e6:G6} MB of output")
            );
        }
    }

    private async Task CopyAsync(Stream source, string path, CancellationToken cancellation)
    {
        try
        {
            // A link of this name would lead to one of the user's files, so nothing is overwritten.
            using var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, 0);
            await Pipe.CopyAsync(source, file, Count, cancellation).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            // A process that could not be ended holds the stream open.
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            _fault.TrySetResult(fault);
        }
    }
}
