using System.Collections.Concurrent;
using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Kernels;

/// <summary>
/// The kernels of one shape. Each is compiled at its first use, and kept for the life of the process.
/// </summary>
internal sealed class KernelSet
{
    private static readonly ConcurrentDictionary<KernelShape, KernelSet> Sets = new();

    private readonly Lazy<ElementKernels>[] _elements;
    private readonly Lazy<Kernel>[] _innerFluxes;
    private readonly Lazy<Kernel>[] _outerTraces;
    private readonly Lazy<Kernel>[] _boundaryFluxes;
    private readonly Lazy<Kernel>[] _earlierRates;
    private readonly Lazy<Kernel>[][] _diffusions;
    private readonly Lazy<Kernel>[] _faceDiffusions;
    private readonly Lazy<Kernel>[] _senses;
    private readonly Lazy<Kernel> _senseJumps;
    private readonly Lazy<Kernel> _damp;
    private readonly Lazy<Kernel> _follow;

    private KernelSet(KernelShape shape)
    {
        Lazy<Kernel> Later(string name, Action<KernelBuilder> record) => new(() => new(name, shape.Format, record));

        // Boundaries are few, so one kind of geometry serves them all.
        var boundaries = Enum.GetValues<BoundaryKind>();
        _elements = [.. Enum.GetValues<ElementKind>().Select(kind => new Lazy<ElementKernels>(() => new(shape, kind)))];
        _innerFluxes =
        [
            .. Enum.GetValues<FaceKind>()
                .Select(kind => Later("InnerFlux", k => new FaceKernels(k, shape, kind).InnerFlux())),
        ];
        _outerTraces =
        [
            .. boundaries.Select(kind =>
                Later("OuterTrace", k => new FaceKernels(k, shape, FaceKind.Curved).OuterTrace(kind))
            ),
        ];
        _boundaryFluxes =
        [
            .. boundaries.Select(kind =>
                Later("BoundaryFlux", k => new FaceKernels(k, shape, FaceKind.Curved).BoundaryFlux(kind))
            ),
        ];
        _earlierRates =
        [
            .. Enumerable
                .Range(1, Parameter.MaxStages)
                .Select(registers =>
                    Later("AddEarlierRates", k =>
                        new UpdateKernels(k, shape, ElementKind.Affine).AddEarlierRates(registers)
                    )
                ),
        ];
        _diffusions =
        [
            .. Enum.GetValues<ElementKind>()
                .Select(kind =>
                    Enumerable
                        .Range(0, 2)
                        .Select(direction => Later("Diffuse", k => new ShockKernels(k, shape, kind).Diffuse(direction)))
                        .ToArray()
                ),
        ];
        _senses =
        [
            .. Enum.GetValues<ElementKind>()
                .Select(kind => Later("Sense", k => new ShockKernels(k, shape, kind).Sense())),
        ];
        _senseJumps = Later("SenseJumps", k => new ShockKernels(k, shape, ElementKind.Affine).SenseJumps());
        _faceDiffusions =
        [
            .. Enum.GetValues<FaceKind>()
                .Select(kind => Later("AddDiffusion", k => new FaceKernels(k, shape, kind).AddDiffusion())),
        ];
        _damp = Later("Damp", k => new SpongeKernels(k, shape).Damp());
        _follow = Later("Follow", k => new SpongeKernels(k, shape).Follow());
    }

    public Kernel Damp => _damp.Value;

    public Kernel Follow => _follow.Value;

    public Kernel SenseJumps => _senseJumps.Value;

    public static KernelSet For(KernelShape shape) => Sets.GetOrAdd(shape, key => new(key));

    public ElementKernels Elements(ElementKind kind) => _elements[(int)kind].Value;

    public Kernel Sense(ElementKind kind) => _senses[(int)kind].Value;

    public Kernel Diffuse(ElementKind kind, int direction) => _diffusions[(int)kind][direction].Value;

    public Kernel AddEarlierRates(int registers) => _earlierRates[registers - 1].Value;

    public Kernel InnerFlux(FaceKind kind) => _innerFluxes[(int)kind].Value;

    public Kernel AddDiffusion(FaceKind kind) => _faceDiffusions[(int)kind].Value;

    public Kernel OuterTrace(BoundaryKind kind) => _outerTraces[(int)kind].Value;

    public Kernel BoundaryFlux(BoundaryKind kind) => _boundaryFluxes[(int)kind].Value;
}
