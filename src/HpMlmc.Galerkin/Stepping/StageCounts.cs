using System.Runtime.CompilerServices;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>How many of the <see cref="PairedStages"/> each element takes. That never depends on its batch.</summary>
internal sealed class StageCounts(Discretization discretization, BatchedMesh batches) : ElementSums(discretization.Mesh)
{
    // Where an element's two limits are equal, its step is shorter by this share.
    private const double BothLimits = 0.25;

    // The usual Courant number leaves about this much room.
    private const double Room = 1.1;

    private readonly int[] _counts = new int[discretization.Mesh.ElementCount];
    private readonly double[] _paces = new double[discretization.Mesh.ElementCount];
    private readonly double _perConvective = 1 / discretization.Limits.Step(1, 0);
    private readonly double _perViscous = 1 / discretization.Limits.Step(0, 1);
    private double _step;

    /// <summary>For each job, the first stage after stage 0 that any of its elements takes.</summary>
    public int[] Resumptions { get; } = new int[batches.Jobs.Length];

    /// <summary>Gives each element its stages for a step.</summary>
    /// <param name="scheme">The multirate scheme, which may have fewer repeats than the discretization's.</param>
    /// <param name="step">The step, in the kernels' unit of time.</param>
    /// <param name="spongeShare">The step over the longest that the sponges allow.</param>
    /// <returns>The node-stages that the step takes.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Assign(RungeKuttaScheme scheme, double step, double spongeShare)
    {
        // The paces are those of a step with all repeats.
        int repeats = scheme.Stages / PairedStages.Most;
        double toWhole = (double)PairedStages.Repeats / repeats;
        (_step, spongeShare) = (toWhole * step, toWhole * spongeShare);
        FindPaces();
        (long work, bool hasChanged) = (0, false);
        foreach (var batch in batches.Elements)
        {
            for (int lane = 0; lane < batch.Elements.Length; lane++)
            {
                int element = batch.Elements[lane];
                int count = PairedStages.Needed(double.MaxNative(_step * _paces[element], spongeShare));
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

        return repeats * work;
    }

    /// <summary>Whether each element's stages would still do for the state that the step has reached.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool HaveSufficed()
    {
        FindPaces();
        for (int element = 0; element < _counts.Length; element++)
        {
            if (!(_step * _paces[element] <= Room * PairedStages.Reach(_counts[element])))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The longest step that all stages allow, in the kernels' unit of time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LongestStep()
    {
        FindPaces();
        double most = 0;
        for (int element = 0; element < _counts.Length; element++)
        {
            most = double.MaxNative(most, _paces[element]);
        }

        return 1 / most;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindPaces()
    {
        for (int element = 0; HaveChanged && element < _paces.Length; element++)
        {
            _paces[element] = Pace(element);
        }

        HaveChanged = false;
    }

    // Here many elements are near their limit. Where their two limits nearly meet, the smaller alone is not stable.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Pace(int element)
    {
        var (convective, viscous) = (_perConvective * Convective(element), _perViscous * Viscous(element));
        double larger = double.MaxNative(convective, viscous),
            ratio = convective * viscous / (larger * larger);
        return larger * (1 + BothLimits * ratio * ratio);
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
