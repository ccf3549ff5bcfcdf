using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>When a flow counts as steady, and when to give up.</summary>
public sealed record Settling
{
    // Several times the noise that floats leave in the residual, and in a force.
    private const double LeastSingleResidual = 1e-8,
        LeastSingleForce = 1e-5;

    // A residual of 1e-8 leaves about four digits of a force.
    private const double ErrorPerResidual = 1e4;

    private Settling(string? boundary, double tolerance) =>
        (Boundary, Tolerance) = (boundary, Require.Above(0, tolerance, nameof(tolerance)));

    /// <summary>The boundary whose force must settle, or null if the residual must.</summary>
    internal string? Boundary { get; }

    /// <summary>The largest residual, or the largest relative change of the force.</summary>
    internal double Tolerance { get; }

    /// <summary>Roughly the share of a result that is left unsettled.</summary>
    internal double RelativeError => Boundary is null ? ErrorPerResidual * Tolerance : Tolerance;

    /// <summary>The steps after which a solve ends without having settled. The default is 100,000.</summary>
    public long MaxSteps
    {
        get;
        init =>
            field =
                value >= 1
                    ? value
                    : throw new ArgumentOutOfRangeException(
                        nameof(MaxSteps),
                        Invariant($"MaxSteps must be at least 1, not {value}.")
                    );
    } = 100_000;

    /// <summary>
    /// Whether implicit steps at degree 1 remove the slow disturbances. A viscous flow then takes a fraction of the
    /// steps, above all from the solution of a like problem on the same mesh. The mesh may have 10,000 elements.
    /// </summary>
    public bool IsImplicit { get; init; }

    /// <summary>What decides the result. The limit on the steps only decides whether there is one.</summary>
    internal string Criterion =>
        (
            Boundary is null
                ? Invariant($"a residual of {Tolerance}")
                : Invariant($"a force on '{Boundary}' steady to {Tolerance}")
        ) + (IsImplicit ? " by implicit steps" : "");

    /// <summary>The residual is at most a tolerance.</summary>
    /// <param name="tolerance">
    /// The root mean square of the relative change of the state in one step, such as 1e-8.
    /// </param>
    public static Settling OfResidual(double tolerance) => new(null, tolerance);

    /// <summary>The force on a boundary has stayed within a tolerance over the last quarter of the steps.</summary>
    /// <param name="boundary">The boundary.</param>
    /// <param name="tolerance">
    /// The change as a share of the force's size, such as 1e-4. The force of the gas's mean pressure does not count.
    /// </param>
    public static Settling OfForce(string boundary, double tolerance)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(boundary);
        return new(boundary, tolerance);
    }

    /// <exception cref="ArgumentException">
    /// Rounding keeps the flow from settling so far, or the mesh is too large.
    /// </exception>
    internal void Check(Discretization discretization)
    {
        if (IsImplicit && discretization.Mesh.ElementCount > Steady.CoarseSystem.MostElements)
        {
            throw new ArgumentException(
                Invariant($"Implicit settling takes at most {Steady.CoarseSystem.MostElements} elements, not ")
                    + Invariant($"{discretization.Mesh.ElementCount}. Turn {nameof(IsImplicit)} off.")
            );
        }

        double least = Boundary is null ? LeastSingleResidual : LeastSingleForce;
        if (discretization.IsSingle && Tolerance < least)
        {
            throw new ArgumentException(
                Invariant(
                    $"Single precision cannot settle to {Tolerance}. Ask for at least {least}, or use double precision."
                )
            );
        }
    }

    /// <summary>The criterion and the limit on the steps, in words.</summary>
    public override string ToString() => Invariant($"{Criterion} within {MaxSteps} steps");
}
