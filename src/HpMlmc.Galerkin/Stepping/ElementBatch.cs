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
    private readonly VectorFormat _format;
    private readonly int _width;
    private readonly int _nodes;
    private readonly (double Convective, double Viscous) _stiffness;
    private readonly int _stride;
    private readonly int _firstRegister;
    private readonly Numbers _state;
    private readonly Numbers _sides;
    private readonly BatchGeometry<ElementKind> _geometry;
    private readonly Numbers _stepFactors;
    private readonly int[] _stageCounts;
    private ElementKind _kind;
    private AlignedBuffer? _kept;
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
        (_discretization, _format, _width, Elements) = (discretization, arena.Format, arena.Width, elements);
        Degree = discretization.Layout.Degree(elements[0]);
        (_nodes, _stiffness) = (NodeLayout.Size(Degree), discretization.Limits.Stiffness(Degree));
        _geometry = new(
            discretization,
            arena,
            mesh => elements.Max(element => MetricTerms.KindOf(mesh, element)),
            (on, lane, kind) => MetricTerms.OfElement(on, elements[lane], kind, side => isLeft[elements[lane], side])
        );

        _stride = UpdateKernels.RegisterStride(_nodes);
        _firstRegister = UpdateKernels.StateRegisters(arena.Format);
        _state = arena.Take((_firstRegister + discretization.Scheme.Registers) * _stride);
        _sides = arena.Take(SideVectors);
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

    public BatchSources Sources { get; }

    /// <summary>Null without shock capturing.</summary>
    public BatchViscosity? Viscosity { get; init; }

    public Job Volume { get; }

    public Job Update { get; }

    /// <summary>The traces across each side.</summary>
    public Span<Gather> Neighbours => _neighbours;

    /// <summary>The numerical flux on each side.</summary>
    public Span<Gather> Fluxes => _fluxes;

    public nint Side(int side) => (nint)_sides.From(side * Frame.SideComponents * (Degree + 1)).Start;

    /// <summary>The state at a node, with what rounding to a float cut off.</summary>
    public State StateAt(int node, int lane)
    {
        var state = State.Read(_state.From(node * Conserved.Count, lane), _width);
        return _problem.Units.Restore(
            _discretization.IsSingle ? state + State.Read(Remainders(node, lane), _width) : state
        );
    }

    /// <summary>Writes the first register into the list of all nodes, as a rate in the user's units.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadRates(Span<State> rates)
    {
        var (units, register) = (_problem.Units, _state.From(_firstRegister * _stride));
        for (int lane = 0; lane < _width; lane++)
        {
            var own = rates[_discretization.Layout.Of(Elements[lane])];
            for (int node = 0; node < own.Length; node++)
            {
                own[node] =
                    1 / units.Time * units.Restore(State.Read(register.From(node * Conserved.Count, lane), _width));
            }
        }
    }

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
        ClearState();
        for (int node = 0; node < _nodes; node++)
        {
            for (int lane = 0; lane < _width; lane++)
            {
                var state = problem.InitialStateAt(_discretization.Layout.First(Elements[lane]) + node);
                problem.Units.Measure(state).Write(_state.From(node * Conserved.Count, lane), _width);
            }
        }

        Begin(worker);
    }

    /// <summary>Replaces the state, given at all nodes of the mesh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restart(ReadOnlySpan<State> states, Worker worker)
    {
        ClearState();
        for (int node = 0; node < _nodes; node++)
        {
            for (int lane = 0; lane < _width; lane++)
            {
                var state = _problem.Units.Measure(states[_discretization.Layout.First(Elements[lane]) + node]);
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

    /// <summary>Copies a lane to the numbers of an <see cref="ExactState"/> or from them.</summary>
    /// <returns>How many numbers it has there.</returns>
    public int Exchange(int lane, Span<double> numbers, bool hasSponges, bool isRestored)
    {
        var (count, line) = (0, Degree + 1);
        for (int register = 0; register < _firstRegister; register++)
        {
            count += _state
                .From(register * _stride, lane)
                .Exchange(numbers.Slice(count, _nodes * Conserved.Count), isRestored);
        }

        for (int side = 0; side < 4; side++)
        {
            count += _sides
                .From(side * Frame.SideComponents * line, lane)
                .Exchange(numbers.Slice(count, Primitive.Count * line), isRestored);
        }

        for (int node = 0; hasSponges && node < _firstRegister * _nodes; node++, count += Conserved.Count)
        {
            // Only a running mean has a memory, and a place that had no sponge has none.
            var own = numbers.Slice(count, Conserved.Count);
            if (
                Sources.Sponge is { } sponge
                && sponge.From(node % _nodes * SpongeKernels.PerNode + SpongeKernels.Following, lane)[0] > 0
                && (!isRestored || own.ContainsAnyExcept(0))
            )
            {
                sponge.From(node * SpongeKernels.PerNode, lane).Exchange(own, isRestored);
            }
        }

        return count;
    }

    /// <summary>Keeps the state and its traces, so that a step can be taken back.</summary>
    public void Keep()
    {
        var kept = (_kept ??= new(_format, _firstRegister * _stride + SideVectors)).Numbers;
        _state.CopyTo(kept, _firstRegister * _stride);
        _sides.CopyTo(kept.From(_firstRegister * _stride), SideVectors);
        Sources.Keep();
    }

    public void TakeBack()
    {
        ClearState();
        _kept!.Numbers.CopyTo(_state, _firstRegister * _stride);
        _kept.Numbers.From(_firstRegister * _stride).CopyTo(_sides, SideVectors);
        Sources.TakeBack();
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

    private int SideVectors => 4 * Frame.SideComponents * (Degree + 1);

    // After a breakdown the registers hold NaN, which the first stage's factor of 0 would not clear.
    private void ClearState() => _state.Fill((_firstRegister + _discretization.Scheme.Registers) * _stride, 0);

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
            _metrics.First(_kind == ElementKind.Curved ? ElementMetrics.Header + ElementMetrics.PerPoint * _nodes : 1),
            _state.First((hasRemainders ? _firstRegister : 1) * _stride),
            .. across.ToArray().SelectMany(side => side.Memory),
            _sides.First(SideVectors),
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
        arrays[Frame.StepFactors] = _stepFactors.From(Math.Max(stage.Phase, 0)).Start;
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
        arrays[Frame.StepFactors] = _stepFactors.From(Math.Max(stage.Phase, 0)).Start;
        Fetch(Fluxes, worker);
        if (stage.EarlierRates > 0)
        {
            _kernelSet.AddEarlierRates(stage.EarlierRates).Run(arrays);
        }

        (stage.Phase < 0 ? _kernels.AdvanceRows : PairedUpdate(stage.Phase)).Run(arrays);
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

    // The first of the paired stages keeps the state, and the last goes on from that one again.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Kernel PairedUpdate(int phase)
    {
        var start = _state.From((_firstRegister + PairedStages.Start) * _stride);
        if (phase == PairedStages.Most - 1)
        {
            start.CopyTo(_state, _stride);
            return _kernels.AdvanceRows;
        }

        if (phase == 0)
        {
            _state.CopyTo(start, _stride);
        }

        return _kernels.PredictRows;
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
