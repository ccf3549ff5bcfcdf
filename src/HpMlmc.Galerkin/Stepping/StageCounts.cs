using System.Runtime.CompilerServices;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>How many of the <see cref="PairedStages"/> each element takes. That never depends on its batch.</summary>
internal sealed class StageCounts(Discretization discretization, BatchedMesh batches) : ElementSums(discretization.Mesh)
{
    private readonly int[] _counts = new int[discretization.Mesh.ElementCount];

    /// <summary>For each job, the first stage after stage 0 that any of its elements takes.</summary>
    public int[] Resumptions { get; } = new int[batches.Jobs.Length];

    /// <summary>Gives each element its stages for a step.</summary>
    /// <param name="step">The step, in the kernels' unit of time.</param>
    /// <param name="spongeShare">The step over the longest that the sponges allow.</param>
    /// <returns>The node-stages that the step takes.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Assign(double step, double spongeShare)
    {
        var (perConvective, perViscous) = (
            step / discretization.Limits.Step(1, 0),
            step / discretization.Limits.Step(0, 1)
        );
        (long work, bool hasChanged) = (0, false);
        foreach (var batch in batches.Elements)
        {
            for (int lane = 0; lane < batch.Elements.Length; lane++)
            {
                int element = batch.Elements[lane];
                double share = double.MaxNative(perConvective * Convective(element), perViscous * Viscous(element));
                int count = PairedStages.Needed(double.MaxNative(share, spongeShare));
                hasChanged |= count != _counts[element];
                _counts[element] = count;
                batch.SetStages(lane, count);
                work += lane > 0 && element == batch.Elements[lane - 1] ? 0 : count * NodeLayout.Size(batch.Degree);
            }
        }

        if (hasChanged)
        {
            FindResumptions();
        }

        return PairedStages.Repeats * work;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindResumptions()
    {
        foreach (var job in batches.Jobs)
        {
            int most = 0;
            foreach (int element in job.Served)
            {
                most = Math.Max(most, _counts[element]);
            }

            Resumptions[job.Index] = PairedStages.Resumption(most);
        }
    }
}
