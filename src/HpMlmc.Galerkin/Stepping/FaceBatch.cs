using System.Runtime.CompilerServices;
using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Layout;
using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>Faces that share the lanes of a vector, and the job that computes their numerical flux.</summary>
internal unsafe class FaceBatch
{
    private readonly FaceKind _kind;

    public FaceBatch(Discretization discretization, Arena arena, int home, ElementSide[] faces, FaceKind kind)
    {
        (_kind, Faces) = (kind, faces);
        Metrics = arena.Interleave(lane => MetricTerms.OfFace(discretization, faces[lane], kind));
        Flux = arena.Take(Conserved.Count * (discretization.Degree + 1));
        FluxJob = new(ComputeFlux, home);
    }

    public ElementSide[] Faces { get; }

    public Job FluxJob { get; }

    public Numbers Flux { get; }

    public Gather Left { get; set; }

    public Gather Right { get; set; }

    protected Numbers Metrics { get; }

    protected Kernel FluxKernel { get; set; } = null!;

    public virtual void Load(LoadedProblem problem) => FluxKernel = problem.Kernels.InnerFlux(_kind);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void** Enter(Worker worker)
    {
        var arrays = worker.Arrays;
        arrays[Frame.Metrics] = Metrics.Start;
        arrays[FaceKernels.Left] = Left.Fetch(worker.Spare(0));
        arrays[FaceKernels.Right] = Right.Fetch(worker.Spare(1));
        arrays[FaceKernels.Flux] = Flux.Start;
        return arrays;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ComputeFlux(Worker worker, Stage stage) => FluxKernel.Run(Enter(worker));
}
