using System.Collections.Concurrent;
using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Kernels;

/// <summary>The kernels of one shape. Each is compiled at its first use, and kept for the life of the process.</summary>
internal sealed class KernelSet
{
    private static readonly ConcurrentDictionary<KernelShape, KernelSet> Sets = new();

    private readonly Lazy<ElementKernels>[] _elements;
    private readonly Lazy<Kernel>[] _innerFluxes;
    private readonly Lazy<Kernel>[] _outerTraces;
    private readonly Lazy<Kernel>[] _boundaryFluxes;
    private readonly Lazy<Kernel> _damp;
    private readonly Lazy<Kernel> _follow;

    private KernelSet(KernelShape shape)
    {
        Lazy<Kernel> Later(string name, Action<KernelBuilder> record) => new(() => new(name, shape.Width, record));

        // Boundaries are few, so one kind of geometry serves them all.
        var boundaries = Enum.GetValues<BoundaryKind>();
        _elements = [.. Enum.GetValues<ElementKind>().Select(kind => new Lazy<ElementKernels>(() => new(shape, kind)))];
        _innerFluxes = [.. Enum.GetValues<FaceKind>().Select(kind => Later("InnerFlux", k => new FaceKernels(k, shape, kind).InnerFlux()))];
        _outerTraces = [.. boundaries.Select(kind => Later("OuterTrace", k => new FaceKernels(k, shape, FaceKind.Curved).OuterTrace(kind)))];
        _boundaryFluxes = [.. boundaries.Select(kind => Later("BoundaryFlux", k => new FaceKernels(k, shape, FaceKind.Curved).BoundaryFlux(kind)))];
        _damp = Later("Damp", k => new SpongeKernels(k, shape).Damp());
        _follow = Later("Follow", k => new SpongeKernels(k, shape).Follow());
    }

    public Kernel Damp => _damp.Value;

    public Kernel Follow => _follow.Value;

    public static KernelSet For(KernelShape shape) => Sets.GetOrAdd(shape, key => new(key));

    public ElementKernels Elements(ElementKind kind) => _elements[(int)kind].Value;

    public Kernel InnerFlux(FaceKind kind) => _innerFluxes[(int)kind].Value;

    public Kernel OuterTrace(BoundaryKind kind) => _outerTraces[(int)kind].Value;

    public Kernel BoundaryFlux(BoundaryKind kind) => _boundaryFluxes[(int)kind].Value;
}

/// <summary>The kernels of a batch of elements. Each sweep is a method of its own, since the JIT does not optimise very long ones.</summary>
internal sealed class ElementKernels(KernelShape shape, ElementKind kind)
{
    public Kernel LiftRows { get; } = new(nameof(LiftRows), shape.Width, k => new VolumeKernels(k, shape, kind).LiftRows().PrefetchFaces());

    public Kernel SweepColumns { get; } = new(nameof(SweepColumns), shape.Width, k => new VolumeKernels(k, shape, kind).SweepColumns().PrefetchState());

    public Kernel SweepRows { get; } = new(nameof(SweepRows), shape.Width, k => new VolumeKernels(k, shape, kind).SweepRows().PrefetchSides());

    public Kernel AdvanceRows { get; } = new(nameof(AdvanceRows), shape.Width, k => new UpdateKernels(k, shape, kind).AdvanceRows());

    public Kernel TestColumns { get; } = new(nameof(TestColumns), shape.Width, k => new UpdateKernels(k, shape, kind).TestColumns());

    public Kernel Traces { get; } = new(nameof(Traces), shape.Width, k => new UpdateKernels(k, shape, kind).Traces());

    public Kernel StepLimit { get; } = new(nameof(StepLimit), shape.Width, k => new UpdateKernels(k, shape, kind).StepLimit());

    public Kernel Limit { get; } = new(nameof(Limit), shape.Width, k => new LimiterKernel(k, shape, kind).Limit());
}
