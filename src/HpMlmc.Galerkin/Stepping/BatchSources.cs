using System.Runtime.CompilerServices;
using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>The sources and sponges in one batch of elements.</summary>
internal sealed unsafe class BatchSources(Discretization discretization, VectorFormat format, int[] elements)
{
    private readonly int _width = elements.Length;
    private readonly int _nodes = NodeLayout.Size(discretization.Layout.Degree(elements[0]));
    private readonly int[] _firstNodes = Array.ConvertAll(elements, discretization.Layout.First);
    private KernelSet _kernels = null!;
    private Point[] _points = [];
    private AlignedBuffer? _shapes;
    private AlignedBuffer? _sponge;
    private AlignedBuffer? _kept;

    /// <summary>The separable sources' shapes, [node][source].</summary>
    public Numbers Shapes => _shapes?.Numbers ?? default;

    /// <summary>The largest d·σ, or 0 outside all sponges.</summary>
    public double Damping { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(LoadedProblem problem)
    {
        _points = problem.Discretization.NodeGrid.Points;
        _kernels = problem.KernelsOf(discretization.Layout.Degree(elements[0]));
        var separable = problem.Separable;
        if ((_shapes?.Vectors ?? 0) < separable.Length * _nodes)
        {
            _shapes = new(format, separable.Length * _nodes);
        }

        var shapes = Shapes;
        for (int node = 0; node < _nodes; node++)
        {
            for (int source = 0; source < separable.Length; source++)
            {
                for (int lane = 0; lane < _width; lane++)
                {
                    int index = (node * separable.Length + source) * _width + lane;
                    shapes[index] = separable[source].ShapeAt(PointAt(node, lane));
                }
            }
        }

        Damping = 0;
        _sponge?.Numbers.Fill(_sponge.Vectors, 0);
        foreach (var sponge in problem.Definition.Sponges)
        {
            LoadSponge(problem, sponge);
        }
    }

    /// <summary>Adds the sponge and the pointwise sources to the rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LoadedProblem problem, void** arrays, double time)
    {
        if (Damping > 0)
        {
            arrays[Frame.Data] = _sponge!.Numbers.Start;
            _kernels.Damp.Run(arrays);
        }

        Numbers states = new(arrays[Frame.State], format),
            rates = new(arrays[Frame.Rate], format);
        foreach (var source in problem.Pointwise)
        {
            for (int i = 0; i < _nodes * _width; i++)
            {
                var (node, lane) = Math.DivRem(i, _width);
                var state = problem.Units.Restore(State.Read(states.From(node * Conserved.Count, lane), _width));
                var added = problem.Units.MeasureRate(source.Rate!(PointAt(node, lane), time, state));
                var rate = rates.From(node * Conserved.Count, lane);
                (State.Read(rate, _width) + added).Write(rate, _width);
            }
        }
    }

    public void EndStep(void** arrays)
    {
        if (Damping > 0)
        {
            arrays[Frame.Data] = _sponge!.Numbers.Start;
            _kernels.Follow.Run(arrays);
        }
    }

    /// <summary>Keeps the running means, so that a step can be taken back.</summary>
    public void Keep()
    {
        if (Damping > 0)
        {
            _sponge!.Numbers.CopyTo((_kept ??= new(format, _sponge.Vectors)).Numbers, _sponge.Vectors);
        }
    }

    public void TakeBack()
    {
        if (Damping > 0)
        {
            _kept!.Numbers.CopyTo(_sponge!.Numbers, _sponge.Vectors);
        }
    }

    /// <summary>Copies a lane's running means to the numbers of an <see cref="ExactState"/> or from them.</summary>
    /// <returns>How many numbers they are.</returns>
    public int Exchange(int lane, Span<double> numbers, bool isRestored)
    {
        int targets = UpdateKernels.StateRegisters(format) * _nodes;
        for (int target = 0; Damping > 0 && target < targets; target++)
        {
            // Only a running mean has a memory, and a place that had no sponge has none.
            var own = numbers.Slice(target * Conserved.Count, Conserved.Count);
            var following = _sponge!.Numbers.From(target % _nodes * SpongeKernels.PerNode + SpongeKernels.Following);
            if (following[lane] > 0 && (!isRestored || own.ContainsAnyExcept(0)))
            {
                _sponge.Numbers.From(target * SpongeKernels.PerNode, lane).Exchange(own, isRestored);
            }
        }

        return targets * Conserved.Count;
    }

    private Point PointAt(int node, int lane) => _points[_firstNodes[lane] + node];

    private void LoadSponge(LoadedProblem problem, Sponge sponge)
    {
        var units = problem.Units;
        for (int i = 0; i < _nodes * _width; i++)
        {
            var (node, lane) = Math.DivRem(i, _width);
            var point = PointAt(node, lane);
            if (sponge.Strength(point) is > 0 and var strength)
            {
                _sponge ??= new(format, SpongeKernels.Vectors(_nodes, format));
                var values = _sponge.Numbers.From(node * SpongeKernels.PerNode, lane);
                if (strength * units.Time > values[SpongeKernels.Strength * _width])
                {
                    var target = problem.Admit(sponge.Target(point), "A sponge's target", point);
                    units.Measure(target).Write(values, _width);
                    values[SpongeKernels.Strength * _width] = strength * units.Time;
                    values[SpongeKernels.Following * _width] = sponge.Following * units.Time;
                    Damping = Math.Max(Damping, strength);
                }
            }
        }
    }
}
