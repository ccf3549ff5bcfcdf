using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Layout;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>The artificial viscosity on a batch of inner faces.</summary>
/// <param name="left">The outward flux on the left.</param>
/// <param name="right">The outward flux on the right.</param>
/// <param name="touching">The batches that those come from.</param>
internal sealed unsafe class FaceViscosity(Gather left, Gather right, BatchViscosity[] touching)
{
    private Kernel _kernel;

    public void Load(KernelSet kernels, FaceKind kind) => _kernel = kernels.AddDiffusion(kind);

    /// <summary>Adds to the flux in the worker's frame, which must still hold the traces.</summary>
    public void Add(Worker worker)
    {
        if (Array.Exists(touching, static batch => batch.IsActive))
        {
            worker.Arrays[FaceKernels.LeftDiffusion] = left.Fetch(worker.Spare(2));
            worker.Arrays[FaceKernels.RightDiffusion] = right.Fetch(worker.Spare(3));
            _kernel.Run(worker.Arrays);
        }
    }
}
