using System.Runtime.CompilerServices;
using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Layout;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>Elements that share the lanes of a vector: how they start, and their two jobs in a stage.</summary>
internal sealed unsafe class ElementBatch
{
    private readonly Discretization _discretization;
    private readonly int _width;
    private readonly int _nodes;
    private readonly (double Convective, double Viscous) _stiffness;
    private readonly BatchStorage _storage;
    private readonly BatchGeometry<ElementKind> _geometry;
    private readonly Numbers _stepFactors;
    private readonly int[] _stageCounts;
    private ElementKind _kind;
    private Numbers _metrics;
    private void* _shapes;
    private bool _hasFurtherSources;
    private InlineArray4<Gather> _neighbours;
    private InlineArray4<Gather> _fluxes;
    private LoadedProblem _problem = null!;
    private KernelSet _kernelSet = null!;
    private ElementKernels _kernels = null!;

    public ElementBatch(Discretization discretization, Arena arena, int index, int[] elements, bool[,] isLeft)
    {
        (_discretization, _width, Elements) = (discretization, arena.Width, elements);
        Degree = discretization.Layout.Degree(elements[0]);
        (_nodes, _stiffness) = (NodeLayout.Size(Degree), discretization.Limits.Stiffness(Degree));
        _geometry = new(
            discretization,
            arena,
            mesh => elements.Max(element => MetricTerms.KindOf(mesh, element)),
            (on, lane, kind) => MetricTerms.OfElement(on, elements[lane], kind, side => isLeft[elements[lane], side])
        );

        _storage = new(arena, Degree, discretization.Scheme.Registers);
        _stepFactors = arena.Take(discretization.Scheme.IsMultirate ? PairedStages.Most : 1);
        _stageCounts = new int[discretization.Scheme.IsMultirate ? _width : 0];
        _stepFactors.Fill(1, PairedStages.Weight(PairedStages.Most, stage: 0));
        Sources = new(discretization, arena.Format, elements);
        Volume = new(AddVolumeTerms, index)
        {
            Served = elements,
            Memory = stage =>
                [
                    .. Memory(stage, Neighbours, hasRemainders: false),
                    Sources.Shapes.First(_problem.Separable.Length * _nodes),
                ],
            Parts = (Degree, [StagePart.LiftRows, StagePart.SweepColumns, StagePart.SweepRows]),
        };
        Update = new(Advance, index)
        {
            Served = elements,
            Memory = stage => Memory(stage, Fluxes, hasRemainders: true),
            Parts = (Degree, [StagePart.AdvanceRows]),
        };
    }

    public int[] Elements { get; }

    public int Degree { get; }

    public ref readonly BatchStorage Storage => ref _storage;

    public BatchSources Sources { get; }

    /// <summary>Null without shock capturing.</summary>
    public BatchViscosity? Viscosity { get; init; }

    public Job Volume { get; }

    public Job Update { get; }

    /// <summary>The traces across each side.</summary>
    public Span<Gather> Neighbours => _neighbours;

    /// <summary>The numerical flux on each side.</summary>
    public Span<Gather> Fluxes => _fluxes;

    public void SetStep(int lane, double factor) => _stepFactors.From(0)[lane] = factor;

    /// <summary>Sets how many of the paired stages a lane takes.</summary>
    public void SetStages(int lane, int count)
    {
        for (int stage = 0; count != _stageCounts[lane] && stage < PairedStages.Most; stage++)
        {
            _stepFactors.From(stage)[lane] = PairedStages.Weight(count, stage);
        }

        _stageCounts[lane] = count;
    }

    /// <summary>Takes a problem and its initial state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(LoadedProblem problem, Worker worker)
    {
        (_kind, _metrics) = _geometry.For(problem.Discretization);
        (_problem, _kernelSet) = (problem, problem.KernelsOf(Degree));
        _kernels = _kernelSet.Elements(_kind);
        Sources.Load(problem);
        Viscosity?.Load(_kernelSet, _kind);
        _shapes = Sources.Shapes.Start;
        _hasFurtherSources = Sources.Damping > 0 || problem.Pointwise.Length > 0;
        _storage.Clear();
        for (int node = 0; node < _nodes; node++)
        {
            for (int lane = 0; lane < _width; lane++)
            {
                var state = problem.InitialStateAt(_discretization.Layout.First(Elements[lane]) + node);
                _storage.Write(node, lane, problem.Units.Measure(state), keepsRemainder: false);
            }
        }

        Begin(worker);
    }

    /// <summary>Replaces the state, given at all nodes of the mesh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restart(ReadOnlySpan<State> states, Worker worker)
    {
        _storage.Clear();
        for (int node = 0; node < _nodes; node++)
        {
            for (int lane = 0; lane < _width; lane++)
            {
                var state = _problem.Units.Measure(states[_discretization.Layout.First(Elements[lane]) + node]);
                _storage.Write(node, lane, state, keepsRemainder: true);
            }
        }

        Begin(worker);
    }

    /// <summary>Finds the limit on the step of a state that was restored.</summary>
    public void Resume(Worker worker)
    {
        Enter(worker, register: 0);
        LimitStep(worker);
    }

    /// <summary>Looks for shocks between the elements, once all batches are loaded.</summary>
    public void SenseJumps(Worker worker)
    {
        if (Viscosity is not null)
        {
            Enter(worker, register: 0);
            Fetch(Neighbours, worker);
            Viscosity.SenseJumps(worker, _kernelSet);
        }
    }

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
        arrays[Frame.State] = _storage.States.Start;
        arrays[Frame.Rate] = _storage.Rates(register).Start;
        arrays[Frame.Sides] = _storage.Sides.Start;
        arrays[Frame.Metrics] = _metrics.Start;
        return arrays;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void** Enter(Worker worker, Stage stage)
    {
        void** arrays = Enter(worker, stage.Register);
        arrays[Frame.StepFactors] = _stepFactors.From(Math.Max(stage.Phase, 0)).Start;
        return arrays;
    }

    private Region[] Memory(Stage stage, ReadOnlySpan<Gather> across, bool hasRemainders) =>
        [
            _metrics.First(_kind == ElementKind.Curved ? ElementMetrics.Header + ElementMetrics.PerPoint * _nodes : 1),
            _storage.States.First(hasRemainders ? _storage.StateVectors : _storage.Stride),
            .. across.ToArray().SelectMany(side => side.Memory),
            _storage.Sides.First(_storage.SideVectors),
            _storage.Rates(stage.Register).First(_storage.Stride),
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
        void** arrays = Enter(worker, stage);
        arrays[Frame.Data] = _shapes;
        if (stage.Phase > 0)
        {
            arrays[Frame.State] = _storage.Rates(PairedStages.Predicted).Start;
        }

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
        void** arrays = Enter(worker, stage);
        Fetch(Fluxes, worker);
        if (stage.EarlierRates > 0)
        {
            _kernelSet.AddEarlierRates(stage.EarlierRates).Run(arrays);
        }

        if (stage.Phase is >= 0 and < PairedStages.Most - 1)
        {
            arrays[Frame.State] = _storage.Rates(PairedStages.Predicted).Start;
            _kernels.PredictRows.Run(arrays);
        }
        else
        {
            _kernels.AdvanceRows.Run(arrays);
        }

        _kernels.TestColumns.Run(arrays);
        if (!worker.Totals.AllPositive())
        {
            Limit(worker, stage.Time);
        }

        if (stage.IsLast)
        {
            Sources.EndStep(arrays);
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
            var (convective, viscous) = (_stiffness.Convective * sums[lane], _stiffness.Viscous * sums[_width + lane]);
            _problem.Sums?.Note(Elements[lane], convective, viscous);
            if (convective > worker.Convective.Sum)
            {
                worker.Convective = (convective, Elements[lane]);
            }

            if (viscous > worker.Viscous.Sum)
            {
                worker.Viscous = (viscous, Elements[lane]);
            }
        }

        Viscosity?.Sense(worker, _stiffness.Convective);
    }
}
