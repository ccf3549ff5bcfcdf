using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using HpMlmc.Galerkin.Simd;
using HpMlmc.Galerkin.Stepping;

namespace HpMlmc.Galerkin;

/// <summary>
/// Solves the compressible Navier–Stokes equations on one discretization. It keeps its memory from one solve to the
/// next, and runs one solve at a time.
/// </summary>
/// <example>
/// <code>
/// var gas = new Gas();
/// var mesh = Mesh.PeriodicBox(new(0, 0), new(1, 1), 4, 4);
/// var wave = new FlowProblem { Gas = gas, InitialState = x => gas.StateOf(2 + double.SinPi(2 * x.X1), 1, 0, 1) };
/// var solution = new FlowSolver(new Discretization(mesh, degree: 3)).Solve(wave, new() { EndTime = 0.5 });
/// Console.WriteLine(solution.At(new Point(0.25, 0.5)).Density);
/// </code>
/// </example>
public sealed class FlowSolver
{
    internal const string NeedsJit =
        "The flow solver compiles its kernels at run time, which Native AOT rules out. Set PublishAot to false.";

    private readonly Discretization _discretization;
    private readonly int _vectorBits;
    private readonly Lock _busy = new();

    // A thin wall changes which elements are neighbours, and a steady solve may change the scheme. Each such variant
    // of the discretization needs a layout of its own, and only the latest is kept.
    private Stepper _stepper;

    /// <summary>Lays out the mesh for the processor's vectors.</summary>
    /// <param name="discretization">The mesh, the degree and the time stepping.</param>
    /// <exception cref="PlatformNotSupportedException">The runtime cannot compile code, as with Native AOT.</exception>
    [RequiresDynamicCode(NeedsJit)]
    public FlowSolver(Discretization discretization)
        : this(discretization, VectorFormat.NativeBits) { }

    internal FlowSolver(Discretization discretization, int vectorBits)
    {
        ArgumentNullException.ThrowIfNull(discretization);
        if (!RuntimeFeature.IsDynamicCodeCompiled)
        {
            throw new PlatformNotSupportedException(NeedsJit);
        }

        (_discretization, _vectorBits) = (discretization, vectorBits);
        _stepper = new(discretization, vectorBits);
    }

    /// <summary>The width of the vectors that this processor runs the solver with: 512, 256 or 128.</summary>
    public static int VectorBits => VectorFormat.NativeBits;

    /// <summary>Steps a problem in time to the end, or to its steady state.</summary>
    /// <param name="problem">The gas, the initial state, the boundary conditions and the sources.</param>
    /// <param name="options">The end time, the threads and the probes.</param>
    /// <param name="progress">
    /// Is given the time after each step. In a steady solve it is given the residual after each cycle of steps.
    /// </param>
    /// <param name="cancellationToken">Is looked at before each step.</param>
    /// <exception cref="ArgumentException">
    /// The problem does not fit the mesh or inverts an element, a state is not physical, or a probe lies outside.
    /// </exception>
    /// <exception cref="FlowBreakdownException">The flow lost positivity or finiteness.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public FlowSolution Solve(
        FlowProblem problem,
        SolveOptions options,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(options);
        var variant = _discretization.Variant(
            problem.ThinWallsOf(_discretization.Mesh),
            _discretization.SchemeFor(isSteady: options.Settling is not null)
        );
        problem.Check(variant.Mesh);
        options.Check();
        options.Settling?.Check(variant);
        var discretization = problem.Deformation is { } map ? variant.Moved(map) : variant;

        // A sponge that follows the flow does nothing to a steady one.
        problem = options.Settling is null
            ? problem
            : problem with
            {
                Sponges = [.. problem.Sponges.Where(sponge => sponge.Following == 0)],
            };
        lock (_busy)
        {
            if (_stepper.Discretization != variant)
            {
                _stepper = new(variant, _vectorBits);
            }

            var run = new SolveRun(_stepper, problem, discretization, options, progress, cancellationToken);
            using var team = new Team(_stepper);
            return options.Settling is { } settling ? run.Settle(team, settling) : run.March(team);
        }
    }

    /// <summary>Reads what <see cref="FlowSolution.Save"/> wrote, to look at it or to continue it.</summary>
    /// <param name="path">The file, which must be of this solver's mesh, degrees and precision.</param>
    /// <param name="problem">The problem that was solved. A file cannot hold its functions.</param>
    /// <exception cref="InvalidDataException">The file is of another discretization or gas, or damaged.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public FlowSolution Load(string path, FlowProblem problem)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(problem);
        var variant = _discretization.Variant(problem.ThinWallsOf(_discretization.Mesh), _discretization.Scheme);
        problem.Check(variant.Mesh);
        var saved = SolutionFile.Read(path, problem.Deformation is { } map ? variant.Moved(map) : variant, problem.Gas);
        return Solve(
            problem,
            new()
            {
                EndTime = saved.Time,
                SampleTimes = saved.Records.Times,
                Probes = saved.Records.Points,
                Loaded = saved,
            }
        );
    }
}
