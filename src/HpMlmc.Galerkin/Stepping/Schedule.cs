using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Layout;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>
/// The order of a step's jobs on each thread. One tile of batches after another is taken through a round of stages,
/// with whatever it needs around it, so that later stages find their data in the cache. No order changes a bit of the
/// result.
/// </summary>
internal sealed class Schedule
{
    // Each further stage widens what a tile needs around it, until that no longer fits the cache.
    private const int StagesPerRound = 5;

    public Schedule(BatchedMesh batches, Stage[] stages, int threads, KernelShape shape)
    {
        long[] nodesBefore = new long[batches.Elements.Length + 1];
        foreach (var (index, batch) in batches.Elements.Index())
        {
            nodesBefore[index + 1] = nodesBefore[index] + NodeLayout.Size(batch.Degree);
        }

        // A job belongs to the first phase in which all that it needs from other threads is behind a barrier.
        int?[,] phases = new int?[stages.Length, batches.Jobs.Length];
        List<(int Thread, int Phase, Job Job, Stage Stage)> order = [];
        var tiles = batches.Elements.Chunk(ElementGrouping.TileWidth * ElementGrouping.TileHeight);
        var rounds = stages.Chunk(StagesPerRound);
        foreach (var (round, tile) in rounds.SelectMany(round => tiles.Select(tile => (round, tile))))
        {
            // Find the updates that the tile still needs in each stage, and then run those stage by stage.
            var needed = new Job[round[^1].Index + 1][];
            var updates = tile.Select(batch => batch.Update);
            for (int stage = needed.Length - 1; stage >= 0; stage--)
            {
                needed[stage] =
                [
                    .. updates.Distinct().Where(job => phases[stage, job.Index] is null).OrderBy(job => job.Home),
                ];
                updates = needed[stage]
                    .SelectMany(update => update.After)
                    .SelectMany(flux => flux.After)
                    .Distinct()
                    .SelectMany(volume => volume.AfterPrevious);
            }

            foreach (var (stage, jobs) in needed.Index())
            {
                Array.ForEach(jobs, job => Visit(job, stage));
            }
        }

        int last = order.Max(entry => entry.Phase);
        var lists = order.ToLookup(entry => (entry.Thread, entry.Phase), entry => (entry.Job, entry.Stage));
        Jobs =
        [
            .. Enumerable
                .Range(0, threads)
                .Select(thread =>
                    Enumerable.Range(0, last + 1).Select(phase => Turn.Of(lists[(thread, phase)], shape)).ToArray()
                ),
        ];

        int ThreadOf(Job job) => (int)(nodesBefore[job.Home] * threads / nodesBefore[^1]);

        int Visit(Job job, int stage)
        {
            if (phases[stage, job.Index] is not { } phase)
            {
                phase = Math.Max(
                    stage > 0 ? Follow(job, job.AfterPrevious, stage - 1) : 0,
                    Follow(job, job.After, stage)
                );
                phases[stage, job.Index] = phase;
                order.Add((ThreadOf(job), phase, job, stages[stage]));
            }

            return phase;
        }

        int Follow(Job job, Job[] earlier, int stage)
        {
            int phase = 0;
            foreach (var other in earlier)
            {
                phase = Math.Max(phase, Visit(other, stage) + (ThreadOf(other) == ThreadOf(job) ? 0 : 1));
            }

            return phase;
        }
    }

    /// <summary>[thread][phase][turn]. All threads meet between two phases.</summary>
    public Turn[][][] Jobs { get; }
}
