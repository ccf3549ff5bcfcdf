using System.Runtime.CompilerServices;
using HpMlmc.Galerkin.Simd;
using HpMlmc.Galerkin.Stepping;

namespace HpMlmc.Galerkin;

/// <summary>
/// Solves the compressible Navier–Stokes equations on one discretization. It keeps its memory from one solve to the
/// next, and runs one solve at a time.
/// </summary>
public sealed class FlowSolver
{
    private readonly Discretization _discretization;
    private readonly int _vectorBits;

    // A thin wall changes which elements are neighbours, and a steady solve may change the scheme. Each such variant
    // of the discretization needs a layout of its own.
    private readonly Dictionary<Discretization, Stepper> _steppers = [];
    private readonly Lock _busy = new();

    /// <summary>Lays out the mesh for the processor's vectors.</summary>
    /// <param name="discretization">The mesh, the degree and the time stepping.</param>
    /// <exception cref="PlatformNotSupportedException">The runtime cannot compile code, as with Native AOT.</exception>
    public FlowSolver(Discretization discretization)
        : this(discretization, VectorFormat.NativeBits) { }

    internal FlowSolver(Discretization discretization, int vectorBits)
    {
        ArgumentNullException.ThrowIfNull(discretization);
        if (!RuntimeFeature.IsDynamicCodeCompiled)
        {
            throw new PlatformNotSupportedException(
                "The flow solver compiles its kernels at run time, which this runtime cannot do."
            );
        }

        (_discretization, _vectorBits) = (discretization, vectorBits);
        _steppers[discretization] = new(discretization, vectorBits);
    }

    /// <summary>The width of the vectors that this processor runs the solver with: 512, 256 or 128.</summary>
    public static int VectorBits => VectorFormat.NativeBits;

    /// <summary>Steps a problem from time 0 to the end, or to its steady state.</summary>
    /// <param name="problem">The gas, the initial state, the boundary conditions and the sources.</param>
    /// <param name="options">The end time, the threads and the probes.</param>
    /// <param name="progress">
    /// Hears the time that was reached, after each step. In a steady solve it hears the residual.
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
        lock (_busy)
        {
            if (!_steppers.TryGetValue(variant, out var stepper))
            {
                _steppers[variant] = stepper = new(variant, _vectorBits);
            }

            var run = new SolveRun(stepper, problem, discretization, options, progress, cancellationToken);
            using var team = new Team(stepper);
            return options.Settling is { } settling ? run.Settle(team, settling) : run.March(team);
        }
    }
}
