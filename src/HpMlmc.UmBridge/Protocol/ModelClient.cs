using System.Text.Json;
using System.Text.Json.Nodes;
using HpMlmc.UmBridge.Http;
using static HpMlmc.UmBridge.Protocol.LevelShape;

namespace HpMlmc.UmBridge.Protocol;

/// <summary>Speaks protocol 1.0 about one model with one server.</summary>
internal sealed class ModelClient(Connection connection, string model, int concurrency) : IDisposable
{
    /// <summary>A pause before trying again, which triples from a tenth of a second up to a limit.</summary>
    public static TimeSpan Pause(int attempt, double mostSeconds) =>
        TimeSpan.FromSeconds(Math.Min(0.1 * Math.Pow(3, attempt), mostSeconds));

    /// <summary>Checks that the server can evaluate the model, and asks for its sizes under each config.</summary>
    public async Task<LevelShape[]> IntroduceAsync(
        IReadOnlyList<string> configs,
        int retries,
        CancellationToken cancellation
    )
    {
        Task<T> Ask<T>(string endpoint, JsonObject? request, Func<JsonElement, T> read) =>
            AskAsync(endpoint, request, read, retries, cancellation);

        (string version, string?[] models) = await Ask("Info", null, ReadInfo).ConfigureAwait(false);

        // Servers send it as a number or as text.
        if (version is not ("1" or "1.0"))
        {
            throw connection.Failure($"speaks protocol {connection.Quote(version)}, not 1.0.");
        }

        if (!models.Contains(model))
        {
            throw connection.Failure($"has no model '{model}', only {connection.Quote(List(models))}.");
        }

        Func<CancellationToken, Task<int[]>> Question(string endpoint, string key, string config) =>
            token => AskAsync(endpoint, Request(config), reply => Sizes(reply, key), retries, token);

        var questions = configs.SelectMany(config =>
            new[] { Question("InputSizes", "inputSizes", config), Question("OutputSizes", "outputSizes", config) }
        );
        (int[][] sizes, bool isSlow) = await Questionnaire
            .AskAsync([.. questions], concurrency, cancellation)
            .ConfigureAwait(false);

        // A load balancer would queue four jobs for this, one after another. The first solve tells as much.
        if (!isSlow && !await Ask("ModelInfo", new() { ["name"] = model }, CanEvaluate).ConfigureAwait(false))
        {
            throw connection.Failure($"cannot evaluate the model '{model}'.");
        }

        return [.. configs.Zip(sizes.Chunk(2), (config, pair) => new LevelShape(config, pair[0], pair[1]))];
    }

    /// <summary>Refuses a server whose sizes are not those that the study began with.</summary>
    public void CheckSame(LevelShape[] found, LevelShape[] expected)
    {
        for (int level = 0; level < expected.Length; level++)
        {
            if ($"{found[level]}" != $"{expected[level]}")
            {
                throw connection.Failure(
                    $"has {found[level]} on level {level}, where the study has {expected[level]}."
                );
            }
        }
    }

    /// <summary>Asks the cheapest question that reaches the model, and that a load balancer must queue.</summary>
    public Task PingAsync(LevelShape level, CancellationToken cancellation) =>
        AskAsync("InputSizes", Request(level.Config), reply => Sizes(reply, "inputSizes"), retries: 0, cancellation);

    /// <summary>The model's output vectors, one after another.</summary>
    public async Task<double[]> EvaluateAsync(
        LevelShape level,
        double[][] input,
        TimeSpan? solveLimit,
        CancellationToken cancellation
    )
    {
        var request = Request(level.Config);
        request["input"] = new JsonArray([
            .. input.Select(vector => new JsonArray([.. vector.Select(x => (JsonNode)x)])),
        ]);
        double[][] outputs = await AskAsync("Evaluate", request, ReadOutputs, retries: 0, cancellation, solveLimit)
            .ConfigureAwait(false);
        int[] sizes = Array.ConvertAll(outputs, output => output.Length);
        return sizes.SequenceEqual(level.Outputs)
            ? [.. outputs.SelectMany(output => output)]
            : throw connection.Failure(
                $"gave outputs of sizes {List(sizes)}, but had announced {List(level.Outputs)}."
            );
    }

    public void Dispose() => connection.Dispose();

    private static (string Version, string?[] Models) ReadInfo(JsonElement info) =>
        (info.GetProperty("protocolVersion").ToString(), info.GetProperty("models").Items(name => name.GetString()));

    private static bool CanEvaluate(JsonElement info) =>
        info.GetProperty("support").TryGetProperty("Evaluate", out var can) && can.GetBoolean();

    private static int[] Sizes(JsonElement reply, string key) =>
        reply
            .GetProperty(key)
            .Items(size => size.GetInt32() is >= 0 and var count ? count : throw new FormatException("Negative size."));

    private static double[][] ReadOutputs(JsonElement reply) =>
        reply.GetProperty("output").Items(vector => vector.Items(value => value.GetDouble()));

    private JsonObject Request(string config) => new() { ["name"] = model, ["config"] = JsonNode.Parse(config) };

    private async Task<T> AskAsync<T>(
        string endpoint,
        JsonObject? request,
        Func<JsonElement, T> read,
        int retries,
        CancellationToken cancellation,
        TimeSpan? solveLimit = null
    )
    {
        const double MostPauseSeconds = 30;
        string? body = request?.ToJsonString();
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                var reply = await connection
                    .SendAsync(endpoint, body, attempt, solveLimit, cancellation)
                    .ConfigureAwait(false);
                return ReplyReader.Read(connection, endpoint, reply, read);
            }
            catch (UmBridgeException failure)
                when (failure.Fault is Fault.Declined or Fault.Lost or Fault.JobLost && attempt < retries)
            {
                await Task.Delay(Pause(attempt, MostPauseSeconds), cancellation).ConfigureAwait(false);
            }
        }
    }
}
