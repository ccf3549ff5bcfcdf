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
    private readonly ElementKind _kind;
    private readonly int _width;
    private readonly double* _state;
    private readonly double* _rate;
    private readonly double* _sides;
    private readonly double* _metrics;
    private double* _shapes;
    private bool _hasFurtherSources;
    private InlineArray4<Gather> _neighbours;
    private InlineArray4<Gather> _fluxes;
    private LoadedProblem _problem = null!;
    private ElementKernels _kernels = null!;

    public ElementBatch(Discretization discretization, Arena arena, int index, int[] elements, ElementKind kind, Func<ElementSide, bool> isLeft)
    {
        (_discretization, _kind, _width, Elements) = (discretization, kind, arena.Width, elements);
        _metrics = arena.Interleave(lane => MetricTerms.OfElement(discretization, elements[lane], kind, side => isLeft(new(elements[lane], side))));

        // The spare vector keeps state and rate from lying a multiple of 4 KiB apart, where the processor confuses them.
        _state = arena.Take(discretization.NodesPerElement * Conserved.Count + 1);
        _rate = arena.Take(discretization.NodesPerElement * Conserved.Count);
        _sides = arena.Take(4 * Frame.SideComponents * (discretization.Degree + 1));
        Sources = new(discretization, elements);
        (Volume, Update) = (new(AddVolumeTerms, index) { Loads = this }, new(Advance, index));
    }

    public int[] Elements { get; }

    public BatchSources Sources { get; }

    public Job Volume { get; }

    public Job Update { get; }

    /// <summary>The traces across each side.</summary>
    public Span<Gather> Neighbours => _neighbours;

    /// <summary>The numerical flux on each side.</summary>
    public Span<Gather> Fluxes => _fluxes;

    public nint Side(int side) => (nint)(_sides + side * Frame.SideComponents * (_discretization.Degree + 1) * _width);

    public State StateAt(int node, int lane) => State.Read(_state + node * Conserved.Count * _width + lane, _width);

    /// <summary>Sets the initial state, its traces and its limit on the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(LoadedProblem problem, Worker worker)
    {
        (_problem, _kernels) = (problem, problem.Kernels.Elements(_kind));
        Sources.Load(problem);
        _shapes = Sources.Shapes;
        _hasFurtherSources = Sources.Damping > 0 || problem.Pointwise.Length > 0;
        new Span<double>(_rate, _discretization.NodesPerElement * Conserved.Count * _width).Clear();
        for (var node = 0; node < _discretization.NodesPerElement; node++)
        {
            for (var lane = 0; lane < _width; lane++)
            {
                var point = Sources.PointAt(node, lane);
                problem.Admit(problem.Definition.InitialState(point), "The initial state", point).Write(_state + node * Conserved.Count * _width + lane, _width);
            }
        }

        Limit(Enter(worker), time: 0);
        LimitStep(worker);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double** Enter(Worker worker)
    {
        var arrays = worker.Arrays;
        arrays[Frame.State] = _state;
        arrays[Frame.Rate] = _rate;
        arrays[Frame.Sides] = _sides;
        arrays[Frame.Metrics] = _metrics;
        return arrays;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Announce(double** arrays)
    {
        arrays[Frame.NextState] = _state;
        arrays[Frame.NextSides] = _sides;
        arrays[Frame.NextData] = _shapes;
        for (var direction = 0; direction < 2; direction++)
        {
            arrays[Frame.NextFluxes + direction] = Fluxes[2 * direction + 1].FirstSource;
            arrays[Frame.NextAcross + direction] = Neighbours[2 * direction + 1].FirstSource;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fetch(ReadOnlySpan<Gather> sides, Worker worker)
    {
        for (var side = 0; side < sides.Length; side++)
        {
            worker.Arrays[Frame.Across + side] = sides[side].Fetch(worker.Spare(side));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddVolumeTerms(Worker worker, Stage stage)
    {
        var arrays = Enter(worker);
        arrays[Frame.Data] = _shapes;
        if (_problem.Prefetches)
        {
            (worker.NextBatch ?? this).Announce(arrays);
        }

        Fetch(Neighbours, worker);
        _kernels.LiftRows.Run(arrays);
        _kernels.SweepColumns.Run(arrays);
        _kernels.SweepRows.Run(arrays);
        if (_hasFurtherSources)
        {
            Sources.Add(_problem, arrays, stage.Time);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(Worker worker, Stage stage)
    {
        var arrays = Enter(worker);
        Fetch(Fluxes, worker);
        _kernels.AdvanceRows.Run(arrays);
        _kernels.TestColumns.Run(arrays);
        if (FirstNotPositive(arrays[Frame.Totals]) >= 0)
        {
            Limit(arrays, stage.Time);
        }

        if (stage.IsLast)
        {
            Sources.EndStep(_problem, arrays);
            LimitStep(worker);
        }
    }

    private void Limit(double** arrays, double time)
    {
        _kernels.Limit.Run(arrays);
        if (FirstNotPositive(arrays[Frame.Totals]) is >= 0 and var lane)
        {
            throw new FlowBreakdownException(time, _discretization.Mesh.Map(Elements[lane], 0, 0));
        }

        _kernels.Traces.Run(arrays);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LimitStep(Worker worker)
    {
        _kernels.StepLimit.Run(worker.Arrays);
        var sums = worker.Arrays[Frame.Totals];
        for (var lane = 0; lane < _width; lane++)
        {
            if (sums[lane] > worker.Convective.Sum)
            {
                worker.Convective = (sums[lane], Elements[lane]);
            }

            if (sums[_width + lane] > worker.Viscous.Sum)
            {
                worker.Viscous = (sums[_width + lane], Elements[lane]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstNotPositive(double* lanes)
    {
        for (var lane = 0; lane < _width; lane++)
        {
            if (!(lanes[lane] > 0))
            {
                return lane;
            }
        }

        return -1;
    }
}
