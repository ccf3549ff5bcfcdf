using System.Runtime.CompilerServices;
using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>
/// Lists the chunks of memory that a thread's jobs will not find in the core's cache, in the order of their use. Each
/// job asks for the next few on the list while it computes.
/// </summary>
internal static class PrefetchPlan
{
    // A chunk counts as gone once so many others have been fetched, which is about a core's own cache.
    private const int CachedChunks = 1000;

    // No job asks for more than so many chunks ahead of its own, or they would be gone again before their use.
    private const int Lead = 128;

    /// <summary>The addresses, in an array that never moves, and the entry at which each job starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (nint[] Chunks, int[] Starts) Of(IReadOnlyList<(Job Job, Stage Stage)> order, KernelShape shape)
    {
        int[] starts = new int[order.Count];
        if (!shape.Prefetches)
        {
            return ([], starts);
        }

        int[][] asked =
        [
            .. Enumerable
                .Range(0, shape.Degree + 1)
                .Select(degree =>
                    Array.ConvertAll(Enum.GetValues<StagePart>(), part =>
                        Prefetcher.Chunks(shape with { Degree = degree }, part)
                    )
                ),
        ];
        List<nint> missed = [];
        Dictionary<nint, int> usedAt = [];
        for (int turn = 0, next = 0; turn < order.Count; turn++)
        {
            var (job, stage) = order[turn];
            foreach (var (start, bytes) in job.Memory(stage))
            {
                for (nint chunk = start & -Prefetches.ChunkBytes; chunk < start + bytes; chunk += Prefetches.ChunkBytes)
                {
                    if (!usedAt.TryGetValue(chunk, out int used) || missed.Count - used > CachedChunks)
                    {
                        missed.Add(chunk);
                    }

                    usedAt[chunk] = missed.Count;
                }
            }

            starts[turn] = Math.Clamp(next, missed.Count, missed.Count + Lead);
            next = starts[turn] + job.Parts.Kernels.Sum(part => asked[job.Parts.Degree][(int)part]);
        }

        // The last jobs read past the end, so the list is padded with its first chunks.
        nint[] chunks = GC.AllocateArray<nint>(missed.Count + Lead + 2 * asked[^1].Sum(), pinned: true);
        for (int i = 0; missed.Count > 0 && i < chunks.Length; i++)
        {
            chunks[i] = missed[i % missed.Count];
        }

        return (chunks, starts);
    }
}
