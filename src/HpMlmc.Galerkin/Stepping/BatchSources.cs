using System.Runtime.CompilerServices;
using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>The sources and sponges in one batch of elements.</summary>
internal sealed unsafe class BatchSources(Discretization discretization, int[] elements)
{
    private readonly int _width = elements.Length;
    private readonly int _nodes = discretization.NodesPerElement;
    private readonly Point[] _points = discretization.NodeGrid.Points;
    private AlignedBuffer? _shapes;
    private AlignedBuffer? _sponge;

    /// <summary>The separable sources' shapes, [node][source].</summary>
    public double* Shapes { get; private set; }

    /// <summary>The largest d·σ, or 0 outside all sponges.</summary>
    public double Damping { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(LoadedProblem problem)
    {
        var separable = problem.Separable;
        if ((_shapes?.Length ?? 0) < separable.Length * _nodes * _width)
        {
            _shapes = new(separable.Length * _nodes * _width);
            Shapes = _shapes.Start;
        }

        for (var node = 0; node < _nodes; node++)
        {
            for (var source = 0; source < separable.Length; source++)
            {
                for (var lane = 0; lane < _width; lane++)
                {
                    Shapes[(node * separable.Length + source) * _width + lane] = separable[source].Shape!(PointAt(node, lane));
                }
            }
        }

        Damping = 0;
        _sponge?.Span.Clear();
        foreach (var sponge in problem.Definition.Sponges)
        {
            LoadSponge(problem, sponge);
        }
    }

    /// <summary>Adds the sponge and the pointwise sources to the rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LoadedProblem problem, double** arrays, double time)
    {
        if (Damping > 0)
        {
            arrays[Frame.Data] = _sponge!.Start;
            problem.Kernels.Damp.Run(arrays);
        }

        foreach (var source in problem.Pointwise)
        {
            for (var i = 0; i < _nodes * _width; i++)
            {
                var (node, lane) = Math.DivRem(i, _width);
                var offset = node * Conserved.Count * _width + lane;
                var added = source.Rate!(PointAt(node, lane), time, State.Read(arrays[Frame.State] + offset, _width));
                (State.Read(arrays[Frame.Rate] + offset, _width) + added).Write(arrays[Frame.Rate] + offset, _width);
            }
        }
    }

    public void EndStep(LoadedProblem problem, double** arrays)
    {
        if (Damping > 0)
        {
            arrays[Frame.Data] = _sponge!.Start;
            problem.Kernels.Follow.Run(arrays);
        }
    }

    public Point PointAt(int node, int lane) => _points[elements[lane] * _nodes + node];

    private void LoadSponge(LoadedProblem problem, Sponge sponge)
    {
        for (var i = 0; i < _nodes * _width; i++)
        {
            var (node, lane) = Math.DivRem(i, _width);
            var point = PointAt(node, lane);
            if (sponge.Strength(point) is > 0 and var strength)
            {
                _sponge ??= new(_nodes * SpongeKernels.PerNode * _width);
                var values = _sponge.Start + node * SpongeKernels.PerNode * _width + lane;
                if (strength > values[SpongeKernels.Strength * _width])
                {
                    problem.Admit(sponge.Target(point), "A sponge's target", point).Write(values, _width);
                    values[SpongeKernels.Strength * _width] = strength;
                    values[SpongeKernels.Following * _width] = sponge.Following;
                    Damping = Math.Max(Damping, strength);
                }
            }
        }
    }
}
