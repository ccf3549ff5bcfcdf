using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using HpMlmc.Galerkin;
using HpMlmc.Models;
using HpMlmc.Statistics;
using static System.FormattableString;

namespace HpMlmc.Flow;

/// <summary>
/// The flow solver on a hierarchy, for a problem that depends on random inputs. <see cref="FlowQuantities"/> has its
/// quantities.
/// </summary>
/// <example>
/// <code>
/// var gas = new Gas();
/// var inputs = new RandomInputs { { "speed", new Normal(1, 0.1) } };
/// var solver = new FlowLevelSolver(
///     FlowHierarchy.HP(Mesh.PeriodicBox(new(0, 0), new(1, 1), 2, 2), degree: 1, levelCount: 4),
///     y => new() { Gas = gas, InitialState = x => gas.StateOf(2 + double.SinPi(2 * x.X1), y["speed"], 0, 1) },
///     new SolveOptions { EndTime = 0.5 });
/// var density = solver.Field("density", (_, state) => state.Density);
/// var result = await Mlmc.EstimateAsync(inputs, solver, density, new() { Tolerance = 0.02 });
/// </code>
/// </example>
public sealed class FlowLevelSolver : ILevelSolver<FlowSolution>, IInputAwareSolver
{
    // The mixing of a steady solve magnifies rounding. Another vector width moves the airfoil's lift by 5e-9 of itself.
    private const double SteadyRounding = 1e-7;

    private readonly Func<InputSample, FlowProblem> _problem;
    private readonly StrongBox<FlowSolution?>[] _nominalSolutions;
    private bool? _movesMesh;

    /// <summary>Joins a hierarchy and a problem.</summary>
    /// <param name="hierarchy">The levels.</param>
    /// <param name="problem">Makes the problem for one input. It is called from several threads at once.</param>
    /// <param name="options">When a solve ends, and what it records. The estimator chooses the threads.</param>
    /// <exception cref="ArgumentException">
    /// The sample times do not ascend, or a probe lies outside the domain.
    /// </exception>
    [RequiresDynamicCode(FlowSolver.NeedsJit)]
    public FlowLevelSolver(FlowHierarchy hierarchy, Func<InputSample, FlowProblem> problem, SolveOptions options)
    {
        ArgumentNullException.ThrowIfNull(hierarchy);
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(options);
        options.Check();
        (Hierarchy, _problem, Options) = (
            hierarchy,
            problem,
            options with
            {
                SampleTimes = [.. options.SampleTimes],
                Probes = [.. options.Probes],
            }
        );
        _nominalSolutions = [.. Enumerable.Range(0, LevelCount).Select(_ => new StrongBox<FlowSolution?>())];
        if (options.Settling?.Boundary is { } boundary)
        {
            hierarchy[0].Mesh.RequireBoundaryOrThinWall(boundary);
        }

        foreach (var point in options.Probes)
        {
            _ = new Probe(hierarchy[0], point);
        }
    }

    /// <summary>The levels.</summary>
    public FlowHierarchy Hierarchy { get; }

    /// <inheritdoc/>
    public int LevelCount => Hierarchy.LevelCount;

    /// <summary>Work is counted in nodes times Runge–Kutta stages.</summary>
    public string WorkUnit => "node-stages";

    /// <inheritdoc/>
    public double? BiasDecay { get; init; }

    /// <summary>
    /// The rounding error of a level in single precision, relative to the size of its quantities. The estimator adds it
    /// to the bias. The default of 1e-4 covers fields and forces down to Mach 0.01.
    /// </summary>
    /// <remarks>
    /// A small ripple on a large mean needs more. Solve one input in both precisions to measure yours.
    /// </remarks>
    public double SinglePrecisionRounding
    {
        get;
        init => field = Require.Above(0, value, nameof(SinglePrecisionRounding));
    } = 1e-4;

    /// <summary>Gives the options for a level and an input, in place of those that the constructor was given.</summary>
    /// <remarks>
    /// It is called from several threads at once. The constructor's options still define the quantities, so every solve
    /// needs as many probes and sample times as they have. Probes are matched by their place in the list, which lets
    /// a probe move with the mesh. A nominal solution to start from is solved with the constructor's options.
    /// </remarks>
    public Func<int, InputSample, SolveOptions>? OptionsFor { get; init; }

    /// <summary>Where steady solves start. Null starts each from its problem's initial state.</summary>
    public FlowStart? Start
    {
        get;
        init =>
            field =
                value is null || Options.Settling is not null
                    ? value
                    : throw new ArgumentException("Only a steady solve can have a Start. Use SolveOptions.Until.");
    }

    internal SolveOptions Options { get; }

    /// <summary>They only look, so they change no solve.</summary>
    internal ConcurrentQueue<ISolveWatcher> Watchers { get; } = [];

    /// <inheritdoc/>
    public LevelInfo Describe(int level)
    {
        var discretization = Hierarchy[level];
        Options.Settling?.Check(discretization);
        var scheme = discretization.SchemeFor(isSteady: Options.Settling is not null);
        double[] settings =
        [
            discretization.CourantNumber,
            scheme.ConvectiveFactor,
            scheme.ViscousFactor,
            .. scheme.A,
            .. scheme.B,
            .. scheme.EarlierWeights.SelectMany(weights => weights),
            Options.EndTime,
            .. Options.SampleTimes,
            .. Options.Snapshots?.Times ?? [],
            .. Options.Continue is { } earlier ? [earlier.Time] : Array.Empty<double>(),
            .. Options.Probes.SelectMany(probe => new[] { probe.X1, probe.X2 }),
        ];
        return new()
        {
            Description = discretization.ToString(),
            MeshSize = Hierarchy.IsAdapted ? null : 1 / Math.Sqrt(discretization.Mesh.ElementCount),
            Degree = Hierarchy.IsAdapted ? null : discretization.Layout.Lowest,
            Map = discretization.IsUniform && !Hierarchy.IsAdapted ? null : FieldSpaces.DegreeMap(discretization),
            Fingerprint =
                $"mesh {discretization.Mesh.Fingerprint()[..16]}, times and probes {Digest(settings)}"
                + (discretization.IsUniform ? "" : $", degrees {Digest([.. discretization.Degrees])}")
                + (discretization.IsSingle ? ", floats" : "")
                + (discretization.ShockCapturing is { } shocks ? $", {shocks.Description}" : "")
                + (Options.Settling is { } settling ? $", until {settling.Criterion}" : "")
                + (
                    Start is null ? ""
                    : Start.Nominal is null ? ", from the coarse"
                    : ", from a nominal solution"
                ),
            Rounding =
                discretization.IsSingle ? SinglePrecisionRounding
                : Options.Settling is { } until ? Math.Min(SteadyRounding, until.RelativeError)
                : null,
        };
    }

    LevelInfo IInputAwareSolver.Describe(int level, RandomInputs inputs) =>
        Describe(level) with
        {
            FindsMovingMesh = () => _movesMesh ??= MovesMesh(inputs),
        };

    /// <inheritdoc/>
    /// <exception cref="ArithmeticException">The flow broke down, or a steady solve did not settle.</exception>
    public FlowSolution Solve(int level, InputSample input, SolveContext context)
    {
        ArgumentNullException.ThrowIfNull(context);

        var solution = SolveFromStart(level, input, context);
        bool wasSolvedInTime = double.IsNaN(solution.Residual);
        return solution.Settled || wasSolvedInTime
            ? solution
            : throw new ArithmeticException(
                Invariant($"The flow did not settle in {solution.Steps} steps, and its residual is ")
                    + Invariant($"{solution.Residual:0.0e0}. ")
                    + $"It may have no steady state. Otherwise raise {nameof(Settling.MaxSteps)}, or loosen the "
                    + "tolerance."
            );
    }

    // For a process that has solved nothing, as when a cluster does the solves.
    private bool MovesMesh(RandomInputs inputs)
    {
        try
        {
            return _problem(inputs.Draw(seed: 0, level: 0, index: 0))?.Deformation is not null;
        }
        catch (Exception)
        {
            // Only a caption depends on this. A sample that meets the same fault reports it with its input.
            return false;
        }
    }

    private static string Digest(double[] numbers) =>
        Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(numbers.AsSpan())))[..16];

    private FlowSolution SolveFromStart(int level, InputSample input, SolveContext context)
    {
        var options = OptionsFor is null
            ? Options
            : OptionsFor(level, input) ?? throw new ArgumentException($"{nameof(OptionsFor)} returned null.");
        var start = options.Settling is null
            ? null
            : Start switch
            {
                { Nominal: { } nominal } => NominalSolution(level, nominal, context),
                not null when level > 0 => SolveFromStart(level - 1, input, context),
                _ => null,
            };
        if (!Watchers.IsEmpty && options.SampleTimes.Any(time => time < options.Continue?.Time))
        {
            throw new ArgumentException(
                "An average over time cannot begin before the solution that is continued ends. "
                    + "Leave those sample times out."
            );
        }

        var watches = Watchers.Select(watcher => watcher.Watch(level, options.SampleTimes)).ToList();
        Action<FlowSolution>? sample = watches.Count == 0 ? null : flow => watches.ForEach(watch => watch.Sample(flow));
        var solution = SolveOnce(
            level,
            _problem(input),
            options with
            {
                Start = start ?? options.Start,
                AtSampleTimes = sample,
            },
            context
        );
        watches.ForEach(watch => watch.End(solution));
        context.ReportWork(Math.Max(solution.NodeStages, 1));
        return solution;
    }

    // The first sample to need it solves it. That work is not reported, since timing decides which sample is first.
    private FlowSolution NominalSolution(int level, FlowProblem nominal, SolveContext context)
    {
        var kept = _nominalSolutions[level];
        lock (kept)
        {
            return kept.Value ??= SolveOnce(level, nominal, Options, context);
        }
    }

    private FlowSolution SolveOnce(int level, FlowProblem problem, SolveOptions options, SolveContext context)
    {
        _movesMesh ??= problem?.Deformation is not null;

        // A model may use several flow solvers, which share the scratch of a level.
        var solvers = context.Scratch(level, _ => new Dictionary<Discretization, FlowSolver>());
        if (!solvers.TryGetValue(Hierarchy[level], out var solver))
        {
            solvers[Hierarchy[level]] = solver = new(Hierarchy[level]);
        }

        options = options with
        {
            AvailableThreads = () => context.Threads,
            IsFinal = options.Snapshots is null && problem is { HasRunningMeans: false },
        };
        return solver.Solve(problem!, options, null, context.CancellationToken);
    }
}
