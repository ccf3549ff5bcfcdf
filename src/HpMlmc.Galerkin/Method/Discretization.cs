using System.Collections.Concurrent;
using HpMlmc.Galerkin.Physics;
using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>A mesh, a polynomial degree and a way to step in time. It is immutable and thread-safe.</summary>
public sealed class Discretization
{
    private const int MaxDegree = 10;
    private const long MaxNodes = 1 << 26;

    private static readonly double[] ConvectiveLimits = [2.04, 1.76, 1.54, 1.37, 1.24, 1.13, 1.04, 0.97, 0.91, 0.85];
    private static readonly double[] ViscousLimits = [1.12, 0.76, 0.55, 0.41, 0.32, 0.25, 0.20, 0.17, 0.14, 0.12];

    private readonly Lazy<PointGrid> _nodes;
    private readonly Lazy<PointGrid> _fine;
    private readonly Lazy<Mesh> _movable;
    private readonly ConcurrentDictionary<(string Cuts, RungeKuttaScheme Scheme), Discretization> _variants = new();
    private readonly double _elementSize;

    /// <summary>Puts (q + 1)² Gauss–Legendre nodes into each element, at most 2²⁶ in all.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="degree">The degree q in each direction, from 0 to 10.</param>
    public Discretization(Mesh mesh, int degree)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        RequireSize(mesh.ElementCount, degree);
        (Mesh, Degree) = (mesh, degree);

        // Up to this order the quadrature is exact for the metric terms, so a uniform flow stays uniform.
        Geometry = mesh.WithGeometryOrder(Math.Min(mesh.GeometryOrder, degree + 2));
        _elementSize = Units.Near(Math.Sqrt(mesh.Jacobian(0, 0, 0).Determinant));
        _nodes = new(() => new(Geometry, degree + 1));
        _fine = new(() => new(Geometry, FinePoints));

        // A straight mesh needs more nodes to follow a deformation as well as the solution does.
        _movable = new(() =>
            Geometry.WithGeometryOrder(Math.Max(Geometry.GeometryOrder, Math.Min(degree + 1, MaxDegree)))
        );
    }

    /// <summary>The mesh.</summary>
    public Mesh Mesh { get; }

    /// <summary>The polynomial degree in each direction.</summary>
    public int Degree { get; }

    /// <summary>The Runge–Kutta scheme. The default is of order 4.</summary>
    /// <remarks>
    /// Unless you set one, a steady solve without shock capturing takes <see cref="RungeKuttaScheme.LongStep"/>.
    /// </remarks>
    public RungeKuttaScheme Scheme
    {
        get => ChosenScheme ?? RungeKuttaScheme.FourthOrder;
        init => ChosenScheme = value ?? throw new ArgumentNullException(nameof(Scheme));
    }

    /// <summary>The time step as a share of the stable one. The default is 0.9.</summary>
    public double CourantNumber
    {
        get;
        init => field = Require.Above(0, value, nameof(CourantNumber));
    } = 0.9;

    /// <summary>The numbers that the solver holds the flow in. The default is double precision.</summary>
    public FlowPrecision Precision
    {
        get;
        init =>
            field = Enum.IsDefined(value)
                ? value
                : throw new ArgumentOutOfRangeException(
                    nameof(Precision),
                    $"The precision is Double or Single, not {value}."
                );
    }

    /// <summary>How shocks are captured. The default of null leaves them to oscillate. Degree 0 needs none.</summary>
    public ShockCapturing? ShockCapturing { get; init; }

    /// <summary>The nodes, element by element.</summary>
    public IReadOnlyList<Point> Nodes => NodeGrid.Points.AsReadOnly();

    /// <summary>The quadrature weight of each node.</summary>
    public IReadOnlyList<double> Weights => NodeGrid.Weights.AsReadOnly();

    /// <summary>The scheme that was set, or null if the solver may choose.</summary>
    internal RungeKuttaScheme? ChosenScheme { get; init; }

    /// <summary>The mesh as the solver sees it.</summary>
    internal Mesh Geometry { get; }

    /// <summary>This, before any deformation.</summary>
    internal Discretization Unmoved
    {
        get => field ?? this;
        private init;
    }

    /// <summary>The mesh before any cut or deformation, which both keep its elements.</summary>
    internal Mesh GivenMesh
    {
        get => field ?? Mesh;
        private init;
    }

    internal PointGrid NodeGrid => _nodes.Value;

    /// <summary>The points for over-integration.</summary>
    internal PointGrid FineGrid => _fine.Value;

    internal int FinePoints => 2 * Degree + 4;

    internal int NodesPerElement => (Degree + 1) * (Degree + 1);

    internal bool CapturesShocks => ShockCapturing is not null && Degree > 0;

    internal bool IsSingle => Precision == FlowPrecision.Single;

    /// <summary>The length that the kernels measure the mesh in. See <see cref="Units"/>.</summary>
    internal double LengthUnit => IsSingle ? _elementSize : 1;

    /// <summary>The number of elements and the degree, and the precision if it is single.</summary>
    public override string ToString() =>
        Invariant($"{Mesh.ElementCount} elements, degree {Degree}{(IsSingle ? ", single precision" : "")}");

    internal static void RequireSize(double elements, int degree)
    {
        if (degree is < 0 or > MaxDegree)
        {
            throw new ArgumentOutOfRangeException(
                nameof(degree),
                Invariant($"The degree must be from 0 to {MaxDegree}, not {degree}.")
            );
        }

        if (elements * (degree + 1) * (degree + 1) > MaxNodes)
        {
            throw new ArgumentException(
                Invariant($"{elements} elements of degree {degree} have more than {MaxNodes} nodes.")
            );
        }
    }

    /// <summary>
    /// A steady state does not depend on the scheme, so it takes the cheapest unless one was chosen. Shock capturing
    /// keeps the default, since its viscosity is set only once a step and lags behind long ones.
    /// </summary>
    internal RungeKuttaScheme SchemeFor(bool isSteady) =>
        isSteady && !CapturesShocks ? ChosenScheme ?? RungeKuttaScheme.LongStep : Scheme;

    /// <summary>The same nodes with a scheme, and with some inner curves made walls. Each is built once.</summary>
    internal Discretization Variant(string[] cuts, RungeKuttaScheme scheme) =>
        cuts.Length == 0 && scheme == Scheme
            ? this
            : _variants.GetOrAdd((CurveNames.Key(cuts), scheme), _ =>
                On(cuts.Length > 0 ? Mesh.CutAlong(cuts) : Mesh, scheme, unmoved: null)
            );

    /// <summary>The same on the mesh as a map moves it.</summary>
    /// <exception cref="ArgumentException">The map inverts an element, or tears neighbours apart.</exception>
    internal Discretization Moved(Func<Point, Point> map) => On(_movable.Value.Moved(map), Scheme, unmoved: this);

    /// <summary>A strong sponge is stiff, and adds to the damping of the shortest waves.</summary>
    internal double SpongeStep(double damping) => 0.5 * Scheme.ViscousFactor / damping;

    /// <summary>The time step, given the largest convective and viscous sums over all elements.</summary>
    internal double TimeStep(double convective, double viscous)
    {
        int q = Math.Max(Degree, 1);
        return CourantNumber
            * Math.Min(
                Scheme.ConvectiveFactor * ConvectiveLimits[q - 1] / ((2 * q + 1) * convective),
                Scheme.ViscousFactor * 1.853 * ViscousLimits[q - 1] / ((2 * q + 1) * (2 * q + 1) * viscous)
            );
    }

    private Discretization On(Mesh mesh, RungeKuttaScheme scheme, Discretization? unmoved) =>
        new(mesh, Degree)
        {
            Scheme = scheme,
            CourantNumber = CourantNumber,
            Precision = Precision,
            ShockCapturing = ShockCapturing,
            Unmoved = unmoved!,
            GivenMesh = GivenMesh,
        };
}
