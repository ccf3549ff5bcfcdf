using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Kernels;

/// <summary>The kernels that take most of a stage's time, in the order in which they run.</summary>
internal enum StagePart
{
    LiftRows,
    SweepColumns,
    SweepRows,
    InnerFlux,
    AdvanceRows,
}

/// <summary>
/// Has the kernels ask for the data of the next batch, on a mesh that does not fit the cache. Memory keeps up only if
/// it is kept busy all the time, so each kernel asks for a share that suits its length.
/// </summary>
internal static class Prefetcher
{
    // The share of each StagePart starts and ends at these percentages of the data.
    private static readonly int[] Bounds = [0, 12, 37, 58, 78, 100];

    /// <summary>Adds the requests to a kernel that has been recorded.</summary>
    public static void AddTo(KernelBuilder kernel, KernelShape shape, StagePart part)
    {
        if (!shape.Prefetches)
        {
            return;
        }

        // At the edge of a tile, these two follow the volume terms by so long that their own data has left the cache.
        kernel.Prefetches.ReadsAhead = part is StagePart.InnerFlux or StagePart.AdvanceRows;
        var arrays = Arrays(shape);
        int total = arrays.Sum(array => array.Vectors);
        var (start, end) = (total * Bounds[(int)part] / 100, total * Bounds[(int)part + 1] / 100);
        foreach (var (array, vectors) in arrays)
        {
            var (first, last) = (Math.Max(start, 0), Math.Min(end, vectors));
            if (first < last)
            {
                kernel.Prefetches.Add(new(array, first), last - first);
            }

            (start, end) = (start - vectors, end - vectors);
        }
    }

    // In the order of their use. The remainders of single precision and the first register lie right behind the state.
    private static (int Array, int Vectors)[] Arrays(KernelShape shape)
    {
        int n = shape.Degree + 1;
        return
        [
            (Frame.NextState, (shape.Format.IsSingle ? 3 : 2) * UpdateKernels.RegisterStride(n * n)),
            (Frame.NextAcross, Primitive.LiftedCount * n),
            (Frame.NextAcross + 1, Primitive.LiftedCount * n),
            (Frame.NextSides, 4 * Frame.SideComponents * n),
            (Frame.NextData, shape.SeparableSources * n * n),
            (Frame.NextFluxes, Conserved.Count * n),
            (Frame.NextFluxes + 1, Conserved.Count * n),
        ];
    }
}
