using System.Diagnostics;
using System.Text.Json.Nodes;

namespace HpMlmc.Samples.Tests;

/// <summary>A sample program, run as a user would run it.</summary>
internal sealed class Sample : IDisposable
{
    /// <summary>The flags with which a flow costs least.</summary>
    public const string Fastest = "--scheme fastest --precision single";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(30);

    private readonly Process _process;
    private readonly TaskCompletionSource _printed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Task<string> _output;
    private readonly Task<string> _error;

    public Sample(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        _process = Process.Start(start);
        (_output, _error) = (ReadOutputAsync(), _process.StandardError.ReadToEndAsync());
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    /// <summary>The command line for "Program arguments", followed by further arguments that may hold spaces.</summary>
    public static ProcessStartInfo Command(string line, params string[] more) =>
        new(
            "dotnet",
            [Path.Combine(AppContext.BaseDirectory, line.Split(' ')[0] + ".dll"), .. line.Split(' ')[1..], .. more]
        );

    public static Sample Start(string line, params string[] more) => new(Command(line, more));

    public static Task<Ending> RunAsync(string line, params string[] more) => RunAsync(Command(line, more));

    public static async Task<Ending> RunAsync(ProcessStartInfo start)
    {
        using var sample = new Sample(start);
        return await sample.EndAsync();
    }

    /// <summary>The JSON that a program's command "solve" prints.</summary>
    public static async Task<JsonNode> SolveAsync(string line) => JsonNode.Parse((await RunAsync(line)).Succeeded());

    /// <summary>The text of the result files that hold nothing of the clock.</summary>
    public static string Results(string directory) =>
        string.Concat(
            new[] { "result.json", "field.csv" }
                .Select(name => Path.Combine(directory, name))
                .Where((path, i) => i == 0 || File.Exists(path))
                .Select(File.ReadAllText)
        );

    public static JsonNode Json(string directory) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(directory, "result.json")));

    public static async Task WaitUntilAsync(Func<Task<bool>> condition)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(10));
        while (!await condition())
        {
            await Task.Delay(50, deadline.Token);
        }
    }

    /// <summary>Waits until the program has begun to print, or has ended.</summary>
    public Task PrintedAsync() => _printed.Task.WaitAsync(Patience);

    public async Task<Ending> EndAsync(TimeSpan? patience = null)
    {
        await _process.WaitForExitAsync().WaitAsync(patience ?? Patience);
        return new(_process.ExitCode, await _output, await _error);
    }

    /// <summary>Ends the process with SIGKILL.</summary>
    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private async Task<string> ReadOutputAsync()
    {
        char[] first = new char[1];
        int count = await _process.StandardOutput.ReadAsync(first);
        _printed.SetResult();
        return new string(first, 0, count) + await _process.StandardOutput.ReadToEndAsync();
    }

    internal sealed record Ending(int ExitCode, string Output, string Error)
    {
        public string Succeeded() =>
            ExitCode == 0 ? Output : throw new AssertionException($"The exit code is {ExitCode}.\n{Output}\n{Error}");
    }
}
