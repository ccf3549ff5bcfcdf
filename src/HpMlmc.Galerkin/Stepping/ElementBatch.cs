using System.Runtime.CompilerServices;
using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Layout;
using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>Elements that share the lanes of a vector: their memory, and their two jobs in a stage.</summary>
internal sealed unsafe class ElementBatch
{
    private readonly Discretization _discretization;
    private readonly int _width;
    private readonly int _stride;
    private readonly int _firstRegister;
    private readonly Numbers _state;
    private readonly Numbers _sides;
    private readonly BatchGeometry<ElementKind> _geometry;
    private readonly Numbers _stepFactors;
    private Numbers _metrics;
    private void* _shapes;
    private bool _hasFurtherSources;
    private InlineArray4<Gather> _neighbours;
    private InlineArray4<Gather> _fluxes;
    private LoadedProblem _problem = null!;
    private ElementKernels _kernels = null!;

    public ElementBatch(Discretization discretization, Arena arena, int index, int[] elements, bool[,] isLeft)
    {
        (_discretization, _width, Elements) = (discretization, arena.Width, elements);
        _geometry = new(
            discretization,
            arena,
            mesh => elements.Max(element => MetricTerms.KindOf(mesh, element)),
            (on, lane, kind) => MetricTerms.OfElement(on, elements[lane], kind, side => isLeft[elements[lane], side])
        );

        // The state comes first, then the remainders in single precision, and then the registers.
        _stride = UpdateKernels.RegisterStride(discretization.NodesPerElement);
        _firstRegister = discretization.IsSingle ? 2 : 1;
        _state = arena.Take((_firstRegister + discretization.Scheme.Registers) * _stride);
        _sides = arena.Take(4 * Frame.SideComponents * (discretization.Degree + 1));
        _stepFactors = arena.Take(1);
        Sources = new(discretization, arena.Format, elements);
        Volume = new(AddVolumeTerms, index)
        {
            Memory = stage =>
                [
                    .. Memory(stage, Neighbours, hasRemainders: false),
                    Sources.Shapes.First(_problem.Separable.Length * discretization.NodesPerElement),
                ],
            Parts = [StagePart.LiftRows, StagePart.SweepColumns, StagePart.SweepRows],
        };
        Update = new(Advance, index)
        {
            Memory = stage => Memory(stage, Fluxes, hasRemainders: true),
            Parts = [StagePart.AdvanceRows],
        };
    }

    public int[] Elements { get; }

    public BatchSources Sources { get; }

    /// <summary>Null without shock capturing.</summary>
    public BatchViscosity? Viscosity { get; init; }

    public Job Volume { get; }

    public Job Update { get; }

    /// <summary>The traces across each side.</summary>
    public Span<Gather> Neighbours => _neighbours;

    /// <summary>The numerical flux on each side.</summary>
    public Span<Gather> Fluxes => _fluxes;

    public nint Side(int side) => (nint)_sides.From(side * Frame.SideComponents * (_discretization.Degree + 1)).Start;

    /// <summary>The state at a node, with what rounding to a float cut off.</summary>
    public State StateAt(int node, int lane)
    {
        var state = State.Read(_state.From(node * Conserved.Count, lane), _width);
        return _problem.Units.Restore(
            _discretization.IsSingle ? state + State.Read(Remainders(node, lane), _width) : state
        );
    }

    public void SetStep(int lane, double factor) => _stepFactors.From(0)[lane] = factor;

    /// <summary>Takes a problem and its initial state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(LoadedProblem problem, Worker worker)
    {
        (var kind, _metrics) = _geometry.For(problem.Discretization);
        (_problem, _kernels) = (problem, problem.Kernels.Elements(kind));
        Sources.Load(problem);
        Viscosity?.Load(problem.Kernels, kind);
        _shapes = Sources.Shapes.Start;
        _hasFurtherSources = Sources.Damping > 0 || problem.Pointwise.Length > 0;
        _state.Fill((_firstRegister + _discretization.Scheme.Registers) * _stride, 0);
        for (int node = 0; node < _discretization.NodesPerElement; node++)
        {
            for (int lane = 0; lane < _width; lane++)
            {
                var state = problem.InitialState(Sources.PointAt(node, lane));
                problem.Units.Measure(state).Write(_state.From(node * Conserved.Count, lane), _width);
            }
        }

        Begin(worker);
    }

    /// <summary>Replaces the state, given at all nodes of the mesh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restart(ReadOnlySpan<State> states, Worker worker)
    {
        // After a breakdown the registers hold NaN, which the first stage's factor of 0 would not clear.
        _state.Fill((_firstRegister + _discretization.Scheme.Registers) * _stride, 0);
        int nodes = _discretization.NodesPerElement;
        for (int node = 0; node < nodes; node++)
        {
            for (int lane = 0; lane < _width; lane++)
            {
                var state = _problem.Units.Measure(states[Elements[lane] * nodes + node]);
                var place = _state.From(node * Conserved.Count, lane);
                state.Write(place, _width);
                if (_discretization.IsSingle)
                {
                    (state - State.Read(place, _width)).Write(Remainders(node, lane), _width);
                }
            }
        }

        Begin(worker);
    }

    /// <summary>Looks for shocks between the elements, once all batches are loaded.</summary>
    public void SenseJumps(Worker worker)
    {
        if (Viscosity is not null)
        {
            Enter(worker, register: 0);
            Fetch(Neighbours, worker);
            Viscosity.SenseJumps(worker, _problem.Kernels);
        }
    }

    private Numbers Remainders(int node, int lane) => _state.From(_stride + node * Conserved.Count, lane);

    // Finds the traces of a new state, and its limit on the step.
    private void Begin(Worker worker)
    {
        Enter(worker, register: 0);
        Limit(worker, time: 0);
        LimitStep(worker);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void** Enter(Worker worker, int register)
    {
        void** arrays = worker.Arrays;
        arrays[Frame.State] = _state.Start;
        arrays[Frame.Rate] = _state.From((_firstRegister + register) * _stride).Start;
        arrays[Frame.Sides] = _sides.Start;
        arrays[Frame.Metrics] = _metrics.Start;
        return arrays;
    }

    private Region[] Memory(Stage stage, ReadOnlySpan<Gather> across, bool hasRemainders) =>
        [
            _metrics.First(1),
            _state.First((hasRemainders ? _firstRegister : 1) * _stride),
            .. across.ToArray().SelectMany(side => side.Memory),
            _sides.First(4 * Frame.SideComponents * (_discretization.Degree + 1)),
            _state.From((_firstRegister + stage.Register) * _stride).First(_stride),
        ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fetch(ReadOnlySpan<Gather> sides, Worker worker)
    {
        for (int side = 0; side < sides.Length; side++)
        {
            worker.Arrays[Frame.Across + side] = sides[side].Fetch(worker.Spare(side));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddVolumeTerms(Worker worker, Stage stage)
    {
        void** arrays = Enter(worker, stage.Register);
        arrays[Frame.Data] = _shapes;
        Fetch(Neighbours, worker);
        _kernels.LiftRows.Run(arrays);
        _kernels.SweepColumns.Run(arrays);
        _kernels.SweepRows.Run(arrays);
        if (Viscosity is { IsActive: true })
        {
            Viscosity.Add(arrays);
        }

        if (_hasFurtherSources)
        {
            Sources.Add(_problem, arrays, stage.Time);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(Worker worker, Stage stage)
    {
        void** arrays = Enter(worker, stage.Register);
        arrays[Frame.StepFactors] = _stepFactors.Start;
        Fetch(Fluxes, worker);
        if (stage.Register > 0)
        {
            _problem.Kernels.AddEarlierRates(stage.Register).Run(arrays);
        }

        _kernels.AdvanceRows.Run(arrays);
        _kernels.TestColumns.Run(arrays);
        if (!worker.Totals.AllPositive())
        {
            Limit(worker, stage.Time);
        }

        if (stage.IsLast)
        {
            Sources.EndStep(_problem, arrays);
            LimitStep(worker);
        }
    }

    private void Limit(Worker worker, double time)
    {
        _kernels.Limit.Run(worker.Arrays);
        for (int lane = 0; lane < _width; lane++)
        {
            if (!(worker.Totals[lane] > 0))
            {
                throw new FlowBreakdownException(time, _problem.Discretization.Mesh.Map(Elements[lane], 0, 0));
            }
        }

        _kernels.Traces.Run(worker.Arrays);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LimitStep(Worker worker)
    {
        _kernels.StepLimit.Run(worker.Arrays);
        var sums = worker.Totals;
        for (int lane = 0; lane < _width; lane++)
        {
            _problem.LocalSteps?.Note(Elements[lane], sums[lane], sums[_width + lane]);
            if (sums[lane] > worker.Convective.Sum)
            {
                worker.Convective = (sums[lane], Elements[lane]);
            }

            if (sums[_width + lane] > worker.Viscous.Sum)
            {
                worker.Viscous = (sums[_width + lane], Elements[lane]);
            }
        }

        Viscosity?.Sense(worker);
    }
}
