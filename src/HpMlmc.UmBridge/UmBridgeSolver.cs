using System.Diagnostics;
using HpMlmc.Statistics;
using HpMlmc.UmBridge.Http;
using HpMlmc.UmBridge.Protocol;
using HpMlmc.UmBridge.Servers;
using static HpMlmc.UmBridge.Protocol.LevelShape;

namespace HpMlmc.UmBridge;

/// <summary>A model on one or more UM-Bridge servers (protocol 1.0), as a solver.</summary>
/// <remarks>
/// The random inputs fill the model's input vectors in order, and a level on which a vector is shorter takes its first
/// entries. A solution is the model's output vectors, one after another.
/// </remarks>
/// <example>
/// <code>
/// var server = new UmBridgeOptions { Url = new("http://localhost:4242"), Model = "elliptic", LevelCount = 8 };
/// using var solver = await UmBridgeSolver.ConnectAsync(server);
/// var result = await Mlmc.EstimateAsync(inputs, solver, solver.Output("integral", 0), new() { Tolerance = 0.3 });
/// </code>
/// </example>
public sealed class UmBridgeSolver : IAsyncLevelSolver<double[]>, IDisposable
{
    private readonly UmBridgeOptions _options;
    private readonly ModelClient[] _clients;
    private readonly LevelShape[] _levels;
    private readonly InputLayout _inputs;
    private readonly ServerPool _pool;
    private readonly Dispatcher _dispatcher;

    private UmBridgeSolver(UmBridgeOptions options, ModelClient[] clients, RollCall call)
    {
        (_options, _clients, _levels, _inputs) = (options, clients, call.Levels, new InputLayout(call.Levels));
        var servers = clients.Select(client => new Server(client, _levels, options.MaxConcurrency));
        _pool = new(servers.Zip(call.Absences), options);
        _dispatcher = new(_pool, options.Retries);
    }

    /// <inheritdoc/>
    public int LevelCount => _options.LevelCount;

    /// <inheritdoc/>
    public int? MaxConcurrency => Math.Min(_clients.Length * _options.MaxConcurrency, UmBridgeOptions.MostRequests);

    /// <summary>Checks that the servers have the model, and asks for its sizes on each level.</summary>
    /// <param name="options">The servers, the model and its levels.</param>
    /// <param name="cancellationToken">Stops waiting for the servers.</param>
    /// <exception cref="UmBridgeException">
    /// All servers are down, or one speaks another protocol, cannot evaluate the model or differs in its sizes.
    /// </exception>
    public static async Task<UmBridgeSolver> ConnectAsync(
        UmBridgeOptions options,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(options);
        options.Check();
        var headers = new SecretHeaders(options.Headers);
        ModelClient[] clients =
        [
            .. options.AllUrls.Select(url => new ModelClient(
                new(url, headers, options.Timeout),
                options.Model,
                options.MaxConcurrency
            )),
        ];
        try
        {
            var call = await RollCall.TakeAsync(clients, options, cancellationToken).ConfigureAwait(false);
            return new UmBridgeSolver(options, clients, call);
        }
        catch
        {
            Array.ForEach(clients, client => client.Dispose());
            throw;
        }
    }

    /// <summary>
    /// One of the model's output vectors as a quantity: a scalar if it has one entry, else a vector in the Euclidean
    /// norm.
    /// </summary>
    /// <param name="name">The name in the result.</param>
    /// <param name="index">Which output vector, from 0.</param>
    /// <exception cref="ArgumentException">There is no such output, or its size changes with the level.</exception>
    public IQuantityOfInterest<double[]> Output(string name, int index = 0)
    {
        int[] sizes = _levels[0].Outputs;
        if (
            index < 0
            || index >= sizes.Length
            || _levels.Any(level => !level.Outputs.Take(index + 1).SequenceEqual(sizes.Take(index + 1)))
        )
        {
            throw new ArgumentException(
                $"The model has no output {index} in one place on all levels. Its sizes are "
                    + $"{string.Join(" then ", _levels.Select(level => List(level.Outputs)).Distinct())}."
            );
        }

        (int start, int length) = (sizes.Take(index).Sum(), sizes[index]);
        return Quantity.Vector<double[]>(
            name,
            length == 1 ? QuantitySpace.Scalar : QuantitySpace.Vector(length),
            values => values[start..(start + length)]
        );
    }

    /// <inheritdoc/>
    public LevelInfo Describe(int level) => new() { Description = $"{_options.Model} {_levels[level].Config}" };

    /// <inheritdoc/>
    /// <exception cref="UmBridgeException">The model failed on this input, or the sizes do not fit.</exception>
    /// <exception cref="SolverUnavailableException">The servers stayed away for too long, or denied access.</exception>
    public async Task<double[]> SolveAsync(int level, InputSample input, SolveContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        double[][] vectors = _inputs.Deal(level, input.Values)
            ?? throw new UmBridgeException(
                $"The UM-Bridge model '{_options.Model}' takes inputs of sizes {List(_inputs.Blocks)} where they are "
                    + $"longest, but the study has {input.Values.Length} random inputs."
            );
        long since = Stopwatch.GetTimestamp();

        // Only the dispatcher can tell a slow solve from an outage, so the time limit goes to each of its requests.
        var evaluation = new Evaluation(level, vectors, context.Timer.Limit);
        var flight = await context
            .Timer.PausedAsync(
                () => _dispatcher.SolveAsync(evaluation, context.CancellationToken),
                ended => ended.Solution is null ? TimeSpan.Zero : ended.Work
            )
            .ConfigureAwait(false);
        var waited = Stopwatch.GetElapsedTime(since) - flight.Work;
        context.ReportWaiting(waited > TimeSpan.Zero ? waited : TimeSpan.Zero);
        return flight.Solution ?? throw flight.Failure!;
    }

    /// <summary>Closes the connections.</summary>
    public void Dispose()
    {
        _pool.Dispose();
        Array.ForEach(_clients, client => client.Dispose());
    }
}
