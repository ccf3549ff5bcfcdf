using System.Runtime.CompilerServices;
using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Layout;
using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>
/// Faces of one boundary. A further job makes up the trace outside, which then serves as a neighbour's would.
/// </summary>
internal sealed unsafe class BoundaryBatch : FaceBatch
{
    private readonly string[] _names;
    private readonly string _stateName;
    private readonly VectorFormat _format;
    private readonly double[] _weights;
    private double[][] _exactMetrics = [];
    private Point[] _points = [];
    private LoadedProblem _problem = null!;
    private BoundaryCondition _condition = null!;
    private Kernel _outerKernel;

    public BoundaryBatch(Discretization discretization, Arena arena, int home, ElementSide[] faces)
        : base(discretization, arena, home, faces, _ => FaceKind.Curved)
    {
        var (mesh, nodes) = (discretization.Geometry, Degree + 1);
        Boundary = mesh.Link(faces[0].Element, faces[0].Side).Boundary;
        (_names, _format) = (mesh.Patches[Boundary], arena.Format);
        _weights = GaussLegendre.Weights(nodes);
        _stateName = $"The state outside the boundary {CurveNames.Quoted(_names, " or ")}";
        Values = arena.Take(Conserved.Count * nodes);
        Outer = (nint)arena.Take(Primitive.Count * nodes).Start;
        Right = new(arena, nodes, Primitive.Count, [.. faces.Select((_, lane) => new LaneSource(Outer, nodes, lane))]);
        OuterJob = new(ComputeOuterTrace, home) { Served = FluxJob.Served };
    }

    /// <summary>The index into <see cref="Mesh.Patches"/>.</summary>
    public int Boundary { get; }

    public nint Outer { get; }

    public Job OuterJob { get; }

    /// <summary>Adds the flux of momentum, as last computed.</summary>
    public Force AddForce(Force sum)
    {
        for (int node = 0; node < _weights.Length; node++)
        {
            for (int lane = 0; lane < _exactMetrics.Length; lane++)
            {
                var flux = _problem.Units.Force * _weights[node] * FluxAt(node, lane);
                sum = new(sum.X1 + flux.Momentum1, sum.X2 + flux.Momentum2);
            }
        }

        return sum;
    }

    /// <summary>What was last computed at the nodes of each face.</summary>
    public IEnumerable<(ElementSide Face, BoundaryNode[] Nodes)> Nodes(Worker worker)
    {
        var (inner, outer) = (new Numbers(Left.Fetch(worker.Spare(0)), _format), new Numbers((void*)Outer, _format));
        var (units, count) = (_problem.Units, _points.Length);
        BoundaryNode At(int node, int lane)
        {
            var (mine, other) = (inner.From(node, lane), outer.From(node, lane));
            var flux =
                units.Pressure / _exactMetrics[lane][node * FaceKernels.MetricsPerPoint + 2] * FluxAt(node, lane);

            // The rest of the energy that leaves is the work on a wall that moves.
            double work = (flux.Momentum1 * (mine[0] + other[0]) + flux.Momentum2 * (mine[count] + other[count])) / 2;
            double heat = _condition.IsWall ? units.Speed * (flux.Energy - work) : double.NaN;
            double temperature = units.Speed * units.Speed * other[2 * count] / _problem.Gas.GasConstant;
            return new(
                new(flux.Momentum1, flux.Momentum2),
                heat,
                [units.Speed * other[0], units.Speed * other[count], temperature, units.Density * other[3 * count]]
            );
        }

        return
        [
            .. _exactMetrics.Select((_, lane) => (Faces[lane], _weights.Select((_, node) => At(node, lane)).ToArray())),
        ];
    }

    protected override Kernel FluxOf(KernelSet kernels) => kernels.BoundaryFlux(_condition.Kind);

    protected override void Prepare(LoadedProblem problem)
    {
        if (problem.Discretization != _problem?.Discretization)
        {
            Place(problem.Discretization);
        }

        (_problem, _condition) = (
            problem,
            problem.Definition.Boundaries[_names.First(problem.Definition.HasCondition)]
        );
        _outerKernel = problem.KernelsOf(Degree).OuterTrace(_condition.Kind);
        if (_condition.IsSteady)
        {
            Tabulate(time: 0, inner: null);
        }
    }

    // The base pressure is put back in double precision.
    private State FluxAt(int node, int lane)
    {
        var terms = _exactMetrics[lane].AsSpan(node * FaceKernels.MetricsPerPoint);
        var push = terms[2] * new State(0, terms[0], terms[1], 0);
        return State.Read(Flux.From(node, lane), _points.Length) + _problem.BasePressure * push;
    }

    private void Place(Discretization discretization)
    {
        var mesh = discretization.Geometry;
        _exactMetrics =
        [
            .. Faces.Distinct().Select(face => MetricTerms.OfFace(discretization, face, FaceKind.Curved).ToArray()),
        ];
        _points =
        [
            .. GaussLegendre
                .Nodes(_weights.Length)
                .SelectMany(along =>
                    Faces.Select(face =>
                        FaceLink.OnSide(face.Side, along) is var (xi, eta) ? mesh.Map(face.Element, xi, eta) : default
                    )
                ),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ComputeOuterTrace(Worker worker, Stage stage)
    {
        void** arrays = Enter(worker);
        if (!_condition.IsSteady)
        {
            Tabulate(stage.Time, arrays[FaceKernels.Left]);
        }

        _outerKernel.Run(arrays);
    }

    private void Tabulate(double time, void* inner)
    {
        var (count, width, units) = (_points.Length, _format.Width, _problem.Units);
        for (int i = 0; i < count; i++)
        {
            var normal = Metrics.From(i / width * FaceKernels.MetricsPerPoint, i % width);
            var point = new BoundaryPoint
            {
                Position = _points[i],
                Normal = new(normal[0], normal[width]),
                Time = time,
            };
            if (inner is not null)
            {
                var trace = new Numbers(inner, _format).From(0, i);
                double density = trace[3 * count];
                var state = _problem.Gas.StateOf(density, trace[0], trace[count], density * trace[2 * count]);
                point = point with { Inner = units.Restore(state) };
            }

            var values = _condition.Values(point);
            if (_condition.Kind == BoundaryKind.OuterState)
            {
                _problem.Admit(values, _stateName, _points[i]);
            }

            BoundaryPhysics.Measure(_condition.Kind, values, units).Write(Values.From(0, i), count);
        }
    }
}
