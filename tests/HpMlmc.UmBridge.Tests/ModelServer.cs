using System.Diagnostics;
using System.Text.Json.Nodes;

namespace HpMlmc.UmBridge.Tests;

/// <summary>A UM-Bridge server on loopback with the elliptic problem, whose replies a test can replace.</summary>
internal sealed class ModelServer(int workers = int.MaxValue) : LoopbackServer
{
    private readonly SemaphoreSlim _workers = new(workers);
    private int _inFlight;
    private int _evaluations;
    private long _busyTicks;

    public UmBridgeOptions Options =>
        new()
        {
            Url = Url,
            Model = "elliptic",
            LevelCount = 8,
            Retries = 2,
        };

    /// <summary>A status and a body by endpoint, given the number of evaluations. Null changes nothing.</summary>
    public Dictionary<string, Func<int, (int Status, string Body)?>> Replies { get; } = [];

    /// <summary>Sees each request first, and may replace its reply.</summary>
    public Func<string, JsonNode, Task<(int Status, string Body)?>> Intercept { get; set; }

    /// <summary>How long a worker takes over any request.</summary>
    public TimeSpan Delay { get; set; }

    public int MostInFlight { get; private set; }

    public int Evaluations => _evaluations;

    /// <summary>The time that workers spent on evaluations, without the time that those queued.</summary>
    public TimeSpan Busy => TimeSpan.FromTicks(_busyTicks);

    public static async Task<MlmcResult> EstimateAsync(UmBridgeOptions options, MlmcOptions study)
    {
        using var solver = await UmBridgeSolver.ConnectAsync(options);
        return await Mlmc.EstimateAsync(Problems.Inputs, solver, solver.Output("Q", index: 1), study);
    }

    public static async Task<string> BitsInProcessAsync(MlmcOptions study) =>
        (await Mlmc.EstimateAsync(Problems.Elliptic, study)).Bits();

    protected override async Task<(int Status, string Body)> AnswerAsync(string endpoint, string body)
    {
        var request = body.Length > 0 ? JsonNode.Parse(body) : null;
        lock (this)
        {
            MostInFlight = Math.Max(MostInFlight, ++_inFlight);
        }

        await _workers.WaitAsync();
        long since = Stopwatch.GetTimestamp();
        try
        {
            await Task.Delay(Delay);
            int count = endpoint == "Evaluate" ? Interlocked.Increment(ref _evaluations) : 0;
            return (Intercept is null ? null : await Intercept(endpoint, request))
                ?? Replies.GetValueOrDefault(endpoint)?.Invoke(count)
                ?? (200, Answer(endpoint, request));
        }
        finally
        {
            lock (this)
            {
                _inFlight--;
                _busyTicks += endpoint == "Evaluate" ? Stopwatch.GetElapsedTime(since).Ticks : 0;
            }

            _workers.Release();
        }
    }

    private static string Answer(string endpoint, JsonNode request) =>
        endpoint switch
        {
            "Info" => """{"protocolVersion": 1.0, "models": ["elliptic"]}""",
            "ModelInfo" => """{"support": {"Evaluate": true, "Gradient": false}}""",
            "InputSizes" => """{"inputSizes": [1, 1]}""",
            "OutputSizes" => """{"outputSizes": [2, 1]}""",
            _ => FormattableString.Invariant($$"""{"output": [[0, 1], [{{Solve(request):R}}]]}"""),
        };

    private static double Solve(JsonNode request) =>
        EllipticProblem.Solve(
            (int)request["config"]["level"],
            (double)request["input"][0][0],
            (double)request["input"][1][0]
        );
}
