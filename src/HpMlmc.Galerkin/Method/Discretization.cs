using System.Collections.Concurrent;
using HpMlmc.Galerkin.Physics;
using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>A mesh, a polynomial degree for each element and a way to step in time.</summary>
/// <remarks>It is immutable and thread-safe.</remarks>
public sealed class Discretization
{
    internal const int MaxDegree = 10;
    private const long MaxNodes = 1 << 26;

    private readonly Lazy<PointGrid> _nodes;
    private readonly Lazy<PointGrid> _fine;
    private readonly Lazy<Mesh> _movable;
    private readonly ConcurrentDictionary<(string Cuts, RungeKuttaScheme Scheme), Discretization> _variants = new();
    private readonly double _elementSize;

    /// <summary>Puts (q + 1)² Gauss–Legendre nodes into each element, at most 2²⁶ in all.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="degree">The degree q in each direction, from 0 to 10.</param>
    public Discretization(Mesh mesh, int degree)
        : this(mesh, UniformLayout(mesh, degree)) { }

    private Discretization(Mesh mesh, NodeLayout layout)
    {
        (Mesh, Layout) = (mesh, layout);
        Geometry = mesh.WithGeometryOrder(Math.Min(mesh.GeometryOrder, Mesh.OrderResolvedBy(Degree)));
        _elementSize = Units.Near(Math.Sqrt(mesh.Jacobian(0, 0, 0).Determinant));
        _nodes = new(() => new(Geometry, Layout));
        _fine = new(() => new(Geometry, FineLayout));

        // A straight mesh needs more nodes to follow a deformation as well as the solution does.
        _movable = new(() =>
            Geometry.WithGeometryOrder(Math.Max(Geometry.GeometryOrder, Math.Min(Degree + 1, MaxDegree)))
        );
    }

    /// <summary>The mesh.</summary>
    public Mesh Mesh { get; }

    /// <summary>The polynomial degree in each direction. Where the elements differ, it is the highest.</summary>
    public int Degree => Layout.Highest;

    /// <summary>The degree of each element.</summary>
    public IReadOnlyList<int> Degrees => Layout.Degrees;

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

    internal NodeLayout Layout { get; }

    internal NodeLayout FineLayout => field ??= Layout.With(degree => 2 * degree + 3);

    internal bool IsUniform => Layout.Lowest == Degree;

    internal StepLimits Limits => field ??= new(Scheme, CourantNumber, Degree);

    internal bool CapturesShocks => ShockCapturing is not null && Degree > 0;

    internal bool IsSingle => Precision == FlowPrecision.Single;

    /// <summary>The length that the kernels measure the mesh in. See <see cref="Units"/>.</summary>
    internal double LengthUnit => IsSingle ? _elementSize : 1;

    /// <summary>The same with a degree for each element.</summary>
    /// <param name="degrees">The degrees, each from 1 to 10, in the order of the mesh's elements.</param>
    /// <exception cref="ArgumentException">Their number is wrong, or one is out of range.</exception>
    public Discretization WithDegrees(IEnumerable<int> degrees)
    {
        ArgumentNullException.ThrowIfNull(degrees);
        int[] all = [.. degrees.Take(Mesh.ElementCount + 1)];
        if (all.Length != Mesh.ElementCount)
        {
            string given = all.Length > Mesh.ElementCount ? "more" : Invariant($"{all.Length}");
            throw new ArgumentException(
                Invariant($"The mesh has {Mesh.ElementCount} elements and needs as many degrees, not {given}.")
            );
        }

        if (Array.FindIndex(all, degree => degree is < 1 or > MaxDegree) is >= 0 and var element)
        {
            throw new ArgumentException(
                Invariant($"The degree of element {element} must be from 1 to {MaxDegree}, not {all[element]}.")
            );
        }

        return all.Sum(degree => (long)NodeLayout.Size(degree)) <= MaxNodes
            ? With(new(all), ChosenScheme, Precision, ShockCapturing)
            : throw new ArgumentException(Invariant($"These degrees make more than {MaxNodes} nodes."));
    }

    /// <inheritdoc cref="WithDegrees(IEnumerable{int})" path="/summary"/>
    /// <param name="degree">Gives the degree, from 1 to 10, for the centre of an element.</param>
    public Discretization WithDegrees(Func<Point, int> degree)
    {
        ArgumentNullException.ThrowIfNull(degree);
        return WithDegrees(Enumerable.Range(0, Mesh.ElementCount).Select(element => degree(Mesh.Map(element, 0, 0))));
    }

    /// <summary>The number of elements and the degree, and the precision if it is single.</summary>
    public override string ToString() =>
        Invariant($"{Mesh.ElementCount} elements, ")
        + (IsUniform ? Invariant($"degree {Degree}") : Invariant($"degrees {Layout.Lowest} to {Degree}"))
        + (IsSingle ? ", single precision" : "");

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
    /// keeps the default, since its viscosity is set only once a step and lags behind long ones. Neither is served by
    /// multirate steps.
    /// </summary>
    internal RungeKuttaScheme SchemeFor(bool isSteady) =>
        ChosenScheme is { } chosen && !(chosen.IsMultirate && (isSteady || CapturesShocks)) ? chosen
        : isSteady && !CapturesShocks ? RungeKuttaScheme.LongStep
        : RungeKuttaScheme.FourthOrder;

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

    /// <summary>The same mesh and Courant number with other degrees or settings.</summary>
    internal Discretization With(
        NodeLayout layout,
        RungeKuttaScheme? scheme,
        FlowPrecision precision,
        ShockCapturing? shockCapturing
    ) =>
        new(Mesh, layout)
        {
            ChosenScheme = scheme,
            CourantNumber = CourantNumber,
            Precision = precision,
            ShockCapturing = shockCapturing,
        };

    /// <summary>A face has the higher of its two elements' degrees, so that it holds both traces.</summary>
    internal int FaceDegree(int element, int side) =>
        Math.Max(
            Layout.Degree(element),
            Mesh.Link(element, side).Element is >= 0 and var other ? Layout.Degree(other) : 0
        );

    private static NodeLayout UniformLayout(Mesh mesh, int degree)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        RequireSize(mesh.ElementCount, degree);
        return NodeLayout.Uniform(mesh.ElementCount, degree);
    }

    private Discretization On(Mesh mesh, RungeKuttaScheme scheme, Discretization? unmoved) =>
        new(mesh, Layout)
        {
            Scheme = scheme,
            CourantNumber = CourantNumber,
            Precision = Precision,
            ShockCapturing = ShockCapturing,
            Unmoved = unmoved!,
            GivenMesh = GivenMesh,
        };
}
