using System.Diagnostics.CodeAnalysis;
using HpMlmc.Galerkin;
using static System.FormattableString;

namespace HpMlmc.Flow;

/// <summary>
/// Discretizations from coarse to fine. Each is built at its first use, so a level that is never reached costs nothing.
/// </summary>
public sealed class FlowHierarchy
{
    private const int MostLevels = 64;

    private readonly Lazy<Discretization>[] _levels;

    /// <summary>Any sequence of meshes, degrees, schemes, precisions and Courant numbers.</summary>
    /// <param name="levelCount">The number of levels, from 1 to 64.</param>
    /// <param name="create">Builds a level. Level 0 is the coarsest.</param>
    public FlowHierarchy(int levelCount, Func<int, Discretization> create)
    {
        ArgumentNullException.ThrowIfNull(create);
        if (levelCount is < 1 or > MostLevels)
        {
            throw new ArgumentOutOfRangeException(
                nameof(levelCount),
                Invariant($"A hierarchy has 1 to {MostLevels} levels, not {levelCount}.")
            );
        }

        _levels = [.. Enumerable.Range(0, levelCount).Select(level => new Lazy<Discretization>(() => create(level)))];
    }

    /// <summary>The number of levels.</summary>
    public int LevelCount => _levels.Length;

    /// <summary>Whether each level has a set share of the error of the one below, and no one degree.</summary>
    internal bool IsAdapted { get; private init; }

    /// <summary>A level's discretization.</summary>
    /// <param name="level">A level below <see cref="LevelCount"/>.</param>
    public Discretization this[int level] =>
        level >= 0 && level < LevelCount
            ? _levels[level].Value
            : throw new ArgumentOutOfRangeException(
                nameof(level),
                Invariant($"The levels are 0 to {LevelCount - 1}, not {level}.")
            );

    /// <summary>Each level splits every element in four, at one degree.</summary>
    /// <param name="mesh">The mesh of level 0.</param>
    /// <param name="degree">The degree.</param>
    /// <param name="levelCount">The number of levels.</param>
    public static FlowHierarchy H(Mesh mesh, int degree, int levelCount) =>
        Uniform(mesh, degree, levelCount, refinement: 2, raise: 0);

    /// <summary>Each level raises the degree by one, on one mesh.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="degree">The degree of level 0.</param>
    /// <param name="levelCount">The number of levels. The last degree may be at most 10.</param>
    public static FlowHierarchy P(Mesh mesh, int degree, int levelCount) =>
        Uniform(mesh, degree, levelCount, refinement: 1, raise: 1);

    /// <summary>Each level splits every element in four, and raises the degree by one.</summary>
    /// <param name="mesh">The mesh of level 0.</param>
    /// <param name="degree">The degree of level 0.</param>
    /// <param name="levelCount">The number of levels. The last degree may be at most 10.</param>
    public static FlowHierarchy HP(Mesh mesh, int degree, int levelCount) =>
        Uniform(mesh, degree, levelCount, refinement: 2, raise: 1);

    /// <summary>
    /// Levels on one mesh, whose elements each get the degree that a few pilot solves call for. Each level lowers the
    /// estimated error by a set factor where that is cheapest, until the highest degree allows no more.
    /// </summary>
    /// <param name="coarsest">Level 0 is about as accurate as this. All levels have its mesh and its settings.</param>
    /// <param name="pilots">Two or three problems that span the inputs. They are solved now, one after another.</param>
    /// <param name="options">How the pilots are solved. In time they must last until the flow has its features.</param>
    /// <param name="adaptation">What the levels are for, and where they are kept. Null takes the defaults.</param>
    /// <param name="cancellationToken">Is looked at before each step of a pilot.</param>
    /// <exception cref="ArgumentException">There is no pilot, or one does not fit the mesh.</exception>
    /// <exception cref="ArithmeticException">A pilot broke down, or did not settle.</exception>
    /// <exception cref="IOException">The kept levels are damaged, or cannot be written.</exception>
    [RequiresDynamicCode(FlowSolver.NeedsJit)]
    public static FlowHierarchy Adapted(
        Discretization coarsest,
        IEnumerable<FlowProblem> pilots,
        SolveOptions options,
        Adaptation? adaptation = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(coarsest);
        ArgumentNullException.ThrowIfNull(pilots);
        ArgumentNullException.ThrowIfNull(options);
        int[][] levels = AdaptedDegrees.Find(coarsest, [.. pilots], options, adaptation ?? new(), cancellationToken);
        return new(levels.Length, level => coarsest.WithDegrees(levels[level])) { IsAdapted = true };
    }

    /// <summary>The same levels, all with one Runge–Kutta scheme.</summary>
    /// <param name="scheme">The scheme, or null to leave it to the solver.</param>
    public FlowHierarchy WithScheme(RungeKuttaScheme? scheme) =>
        Changed(level => (scheme, level.Precision, level.ShockCapturing));

    /// <summary>The same levels, all in one precision.</summary>
    /// <param name="precision">The numbers that the flow is held in.</param>
    public FlowHierarchy WithPrecision(FlowPrecision precision) =>
        Changed(level => (level.ChosenScheme, precision, level.ShockCapturing));

    /// <summary>The same levels, all with one way of capturing shocks.</summary>
    /// <param name="shockCapturing">How shocks are captured, or null to leave them to oscillate.</param>
    public FlowHierarchy WithShockCapturing(ShockCapturing? shockCapturing) =>
        Changed(level => (level.ChosenScheme, level.Precision, shockCapturing));

    private FlowHierarchy Changed(Func<Discretization, (RungeKuttaScheme?, FlowPrecision, ShockCapturing?)> settings)
    {
        return new(LevelCount, Level) { IsAdapted = IsAdapted };

        Discretization Level(int index)
        {
            var level = this[index];
            var (scheme, precision, shockCapturing) = settings(level);
            return level.With(level.Layout, scheme, precision, shockCapturing);
        }
    }

    private static FlowHierarchy Uniform(Mesh mesh, int degree, int levelCount, int refinement, int raise)
    {
        var hierarchy = new FlowHierarchy(levelCount, level =>
            new(mesh.Refine((int)Math.Pow(refinement, level)), degree + raise * level)
        );

        // A level that cannot be built is refused now, not after the coarser ones have been paid for.
        _ = hierarchy[0];
        Discretization.RequireSize(
            mesh.ElementCount * Math.Pow(refinement, 2 * (levelCount - 1)),
            degree + raise * (levelCount - 1)
        );
        return hierarchy;
    }
}
