using System.Text.Json;
using System.Text.Json.Nodes;
using HpMlmc.Statistics;

namespace HpMlmc.UmBridge;

/// <summary>A model on a UM-Bridge server (protocol 1.0), as a solver.</summary>
/// <remarks>
/// The random inputs fill the model's input vectors in order. A solution is the model's output vectors, one after another.
/// </remarks>
public sealed class UmBridgeSolver : IAsyncLevelSolver<double[]>, IDisposable
{
    private readonly UmBridgeOptions _options;
    private readonly Connection _connection;
    private readonly List<(string Config, int[] Inputs, int[] Outputs)> _levels = [];

    private UmBridgeSolver(UmBridgeOptions options) => (_options, _connection) = (options, new Connection(options));

    /// <inheritdoc/>
    public int LevelCount => _options.LevelCount;

    /// <inheritdoc/>
    public int? MaxConcurrency => _options.MaxConcurrency;

    /// <summary>Checks that the server has the model, and asks for its sizes on each level.</summary>
    /// <param name="options">The server, the model and its levels.</param>
    /// <param name="cancellationToken">Stops waiting for the server.</param>
    /// <exception cref="UmBridgeException">The server is down, speaks another protocol, or cannot evaluate the model.</exception>
    public static async Task<UmBridgeSolver> ConnectAsync(UmBridgeOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        options.Check();
        var solver = new UmBridgeSolver(options);
        try
        {
            await solver.IntroduceAsync(cancellationToken).ConfigureAwait(false);
            return solver;
        }
        catch
        {
            solver.Dispose();
            throw;
        }
    }

    /// <summary>One of the model's output vectors as a quantity: a scalar if it has one entry, else a vector in the Euclidean norm.</summary>
    /// <param name="name">The name in the result.</param>
    /// <param name="index">Which output vector, from 0.</param>
    /// <exception cref="ArgumentException">There is no such output, or its size changes with the level.</exception>
    public IQuantityOfInterest<double[]> Output(string name, int index = 0)
    {
        int[] sizes = _levels[0].Outputs;
        if (index < 0 || index >= sizes.Length || _levels.Exists(level => !level.Outputs.Take(index + 1).SequenceEqual(sizes.Take(index + 1))))
        {
            throw new ArgumentException(
                $"The model has no output {index} in one place on all levels. Its sizes are {string.Join(" then ", _levels.Select(level => List(level.Outputs)).Distinct())}.");
        }

        (int start, int length) = (sizes.Take(index).Sum(), sizes[index]);
        return Quantity.Vector<double[]>(name, length == 1 ? QuantitySpace.Scalar : QuantitySpace.Vector(length), values => values[start..(start + length)]);
    }

    /// <inheritdoc/>
    public LevelInfo Describe(int level) => new() { Description = $"{_options.Model} {_levels[level].Config}" };

    /// <inheritdoc/>
    /// <exception cref="UmBridgeException">The request failed, or the sizes do not fit.</exception>
    public async Task<double[]> SolveAsync(int level, InputSample input, SolveContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        (string config, int[] inputSizes, int[] outputSizes) = _levels[level];
        double[] values = input.Values.ToArray();
        if (values.Length != inputSizes.Sum(size => (long)size))
        {
            throw _connection.Failure($"takes inputs of sizes {List(inputSizes)} for '{_options.Model}', but the study has {values.Length} random inputs.");
        }

        JsonObject request = Request(config);
        request["input"] = new JsonArray([.. inputSizes.Select((size, i) =>
            new JsonArray([.. values.Skip(inputSizes.Take(i).Sum()).Take(size).Select(value => (JsonNode)value)]))]);
        double[][] outputs = await _connection.AskAsync(
            "Evaluate", request, reply => Read(reply.GetProperty("output"), vector => Read(vector, value => value.GetDouble())), context.CancellationToken)
            .ConfigureAwait(false);
        return outputs.Select(output => output.Length).SequenceEqual(outputSizes)
            ? [.. outputs.SelectMany(output => output)]
            : throw _connection.Failure($"gave outputs of sizes {List(outputs.Select(output => output.Length))}, but had announced {List(outputSizes)}.");
    }

    /// <summary>Closes the connections.</summary>
    public void Dispose() => _connection.Dispose();

    private static T[] Read<T>(JsonElement array, Func<JsonElement, T> item) => [.. array.EnumerateArray().Select(item)];

    private static string List<T>(IEnumerable<T> items) => $"[{string.Join(", ", items)}]";

    private JsonObject Request(string config) => new() { ["name"] = _options.Model, ["config"] = JsonNode.Parse(config) };

    private async Task IntroduceAsync(CancellationToken cancellation)
    {
        (string version, string?[] models) = await _connection.AskAsync(
            "Info", null, info => (info.GetProperty("protocolVersion").ToString(), Read(info.GetProperty("models"), name => name.GetString())), cancellation)
            .ConfigureAwait(false);

        // Servers send it as a number or as text.
        if (version is not ("1" or "1.0"))
        {
            throw _connection.Failure($"speaks protocol {version}, not 1.0.");
        }

        if (!models.Contains(_options.Model))
        {
            throw _connection.Failure($"has no model '{_options.Model}', only {List(models)}.");
        }

        if (!await _connection.AskAsync("ModelInfo", new() { ["name"] = _options.Model }, CanEvaluate, cancellation).ConfigureAwait(false))
        {
            throw _connection.Failure($"cannot evaluate the model '{_options.Model}'.");
        }

        for (int level = 0; level < LevelCount; level++)
        {
            string config = _options.Config(level).ToJsonString();
            Task<int[]> SizesAsync(string endpoint, string key) =>
                _connection.AskAsync(endpoint, Request(config), reply => Read(reply.GetProperty(key), size => size.GetInt32()), cancellation);

            _levels.Add((config, await SizesAsync("InputSizes", "inputSizes").ConfigureAwait(false), await SizesAsync("OutputSizes", "outputSizes").ConfigureAwait(false)));
        }

        static bool CanEvaluate(JsonElement info) => info.GetProperty("support").TryGetProperty("Evaluate", out JsonElement can) && can.GetBoolean();
    }
}
