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
/// Has the kernels ask for what later jobs need, on a mesh that does not fit the cache. Memory keeps up only if it is
/// kept busy all the time, so each kernel asks for an amount that suits its length.
/// </summary>
internal static class Prefetcher
{
    // The share of one batch's memory that each StagePart prefetches. InnerFlux runs twice for each batch, so they sum
    // to 1.36. That is more than 1 because a batch at the edge of a tile leaves the cache between its two jobs.
    private static readonly double[] Shares = [0.2, 0.3, 0.3, 0.13, 0.3];

    /// <summary>Adds the requests to a kernel that has been recorded.</summary>
    public static void AddTo(KernelBuilder kernel, KernelShape shape, StagePart part)
    {
        // The three sweeps are one job, and take their turns on its list.
        var earlier = Enum.GetValues<StagePart>().Where(other => other < part && part <= StagePart.SweepRows);
        kernel.Prefetch(new(Frame.Upcoming, earlier.Sum(other => Chunks(shape, other)), Chunks(shape, part)));
    }

    /// <summary>How many chunks one run of a kernel asks for: the same number for each line of nodes.</summary>
    public static int Chunks(KernelShape shape, StagePart part)
    {
        int n = shape.Degree + 1;
        int vectors =
            n * n * ((shape.Format.IsSingle ? 3 : 2) * Conserved.Count + shape.SeparableSources)
            + n * (4 * Frame.SideComponents + 2 * Conserved.Count);
        double perLine = Shares[(int)part] * vectors * shape.Format.Bytes / Prefetches.ChunkBytes / n;
        return shape.Prefetches ? n * Math.Max(1, (int)Math.Round(perLine)) : 0;
    }
}
