using System.Runtime.CompilerServices;
using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Layout;
using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>Faces that share the lanes of a vector, and the job that computes their numerical flux.</summary>
internal unsafe class FaceBatch
{
    private readonly BatchGeometry<FaceKind> _geometry;
    private FaceKind _kind;

    public FaceBatch(
        Discretization discretization,
        Arena arena,
        int home,
        ElementSide[] faces,
        Func<Mesh, FaceKind> kindOf
    )
    {
        (Faces, Degree) = (faces, discretization.FaceDegree(faces[0].Element, faces[0].Side));
        _geometry = new(discretization, arena, kindOf, (on, lane, kind) => MetricTerms.OfFace(on, faces[lane], kind));
        int vectors = Conserved.Count * (Degree + 1);
        Flux = arena.Take(vectors);
        FluxJob = new(ComputeFlux, home)
        {
            Served =
            [
                .. faces
                    .SelectMany(face =>
                        new[] { face.Element, discretization.Mesh.Link(face.Element, face.Side).Element }
                    )
                    .Where(element => element >= 0),
            ],
            Memory = _ => [Metrics.First(1), .. Left.Memory, .. Right.Memory, Flux.First(vectors)],
            Parts = (
                Degree,
                discretization.Geometry.Link(faces[0].Element, faces[0].Side).IsBoundary ? [] : [StagePart.InnerFlux]
            ),
        };
    }

    public ElementSide[] Faces { get; }

    public int Degree { get; }

    public Job FluxJob { get; }

    public Numbers Flux { get; }

    public Gather Left { get; set; }

    public Gather Right { get; set; }

    /// <summary>Null without shock capturing, and on a boundary.</summary>
    public FaceViscosity? Viscosity { get; init; }

    protected Numbers Metrics { get; private set; }

    /// <summary>What a boundary is given.</summary>
    protected Numbers Values { get; init; }

    private Kernel FluxKernel { get; set; }

    public void Load(LoadedProblem problem)
    {
        (_kind, Metrics) = _geometry.For(problem.Discretization);
        Prepare(problem);
        ChooseFlux(problem, isRobust: false);
        Viscosity?.Load(problem.KernelsOf(Degree), _kind);
    }

    public void ChooseFlux(LoadedProblem problem, bool isRobust) =>
        FluxKernel = FluxOf(problem.KernelsOf(Degree, isRobust));

    protected virtual void Prepare(LoadedProblem problem) { }

    protected virtual Kernel FluxOf(KernelSet kernels) => kernels.InnerFlux(_kind);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void** Enter(Worker worker)
    {
        void** arrays = worker.Arrays;
        arrays[Frame.Metrics] = Metrics.Start;
        arrays[FaceKernels.Left] = Left.Fetch(worker.Spare(0));
        arrays[FaceKernels.Right] = Right.Fetch(worker.Spare(1));
        arrays[FaceKernels.Flux] = Flux.Start;
        arrays[Frame.Data] = Values.Start;
        return arrays;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ComputeFlux(Worker worker, Stage stage)
    {
        FluxKernel.Run(Enter(worker));
        Viscosity?.Add(worker);
    }
}
