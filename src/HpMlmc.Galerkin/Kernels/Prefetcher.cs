using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Kernels;

/// <summary>
/// Has the sweep that was just recorded ask for a part of the next batch, on a mesh that does not fit the cache.
/// </summary>
internal sealed class Prefetcher(KernelBuilder kernel, KernelShape shape)
{
    private readonly int _n = shape.Degree + 1;

    public void PrefetchFaces()
    {
        for (int direction = 0; direction < 2; direction++)
        {
            Ask(Frame.NextFluxes + direction, Conserved.Count * _n);
            Ask(Frame.NextAcross + direction, Primitive.LiftedCount * _n);
        }
    }

    /// <summary>The remainders of single precision and the first register lie right behind the state.</summary>
    public void PrefetchState() => Ask(Frame.NextState, (shape.Format.IsSingle ? 3 : 2) * Conserved.Count * _n * _n);

    public void PrefetchSides()
    {
        Ask(Frame.NextSides, 4 * Frame.SideComponents * _n);
        Ask(Frame.NextData, shape.SeparableSources * _n * _n);
    }

    private void Ask(int array, int vectors)
    {
        if (shape.Prefetches && vectors > 0)
        {
            kernel.Prefetch(array, vectors);
        }
    }
}
