using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace HpMlmc.UmBridge.Tests;

/// <summary>A UM-Bridge server on loopback with the elliptic problem, whose replies a test can replace.</summary>
internal sealed class ModelServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private int _inFlight;
    private int _evaluations;

    public ModelServer()
    {
        _listener.Start();
        Options = new() { Url = new($"http://{_listener.LocalEndpoint}/"), Model = "elliptic", LevelCount = 8, Retries = 2 };
        _ = AcceptAsync();
    }

    public UmBridgeOptions Options { get; }

    /// <summary>A status and a body by endpoint. Status 0 drops the connection.</summary>
    public Dictionary<string, Func<int, (int Status, string Body)?>> Replies { get; } = [];

    public TimeSpan Delay { get; set; }

    public int MostInFlight { get; private set; }

    public int Evaluations => _evaluations;

    public void Dispose() => _listener.Dispose();

    private static string Answer(string endpoint, JsonNode request) => endpoint switch
    {
        "Info" => """{"protocolVersion": 1.0, "models": ["elliptic"]}""",
        "ModelInfo" => """{"support": {"Evaluate": true, "Gradient": false}}""",
        "InputSizes" => """{"inputSizes": [1, 1]}""",
        "OutputSizes" => """{"outputSizes": [2, 1]}""",
        _ => FormattableString.Invariant($$"""
            {"output": [[0, 1], [{{EllipticProblem.Solve((int)request["config"]["level"], (double)request["input"][0][0], (double)request["input"][1][0]):R}}]]}
            """),
    };

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = ServeAsync(await _listener.AcceptTcpClientAsync());
        }
    }

    private async Task ServeAsync(TcpClient client)
    {
        using var reader = new StreamReader(new NetworkStream(client.Client, ownsSocket: true));
        while (await reader.ReadLineAsync() is { } start)
        {
            char[] body = [];
            while (await reader.ReadLineAsync() is { Length: > 0 } header)
            {
                body = header.StartsWith("Content-Length:") ? new char[int.Parse(header[15..])] : body;
            }

            if (body.Length > 0)
            {
                await reader.ReadBlockAsync(body);
            }

            string endpoint = start.Split(' ')[1][1..];
            lock (this)
            {
                MostInFlight = Math.Max(MostInFlight, ++_inFlight);
            }

            await Task.Delay(Delay);
            int count = endpoint == "Evaluate" ? Interlocked.Increment(ref _evaluations) : 0;
            var (status, text) = Replies.GetValueOrDefault(endpoint)?.Invoke(count) ?? (200, Answer(endpoint, body.Length > 0 ? JsonNode.Parse(new string(body)) : null));
            lock (this)
            {
                _inFlight--;
            }

            if (status == 0)
            {
                return;
            }

            await reader.BaseStream.WriteAsync(Encoding.ASCII.GetBytes($"HTTP/1.1 {status} X\r\nContent-Length: {text.Length}\r\n\r\n{text}"));
        }
    }
}
