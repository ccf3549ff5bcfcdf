using System.Runtime.CompilerServices;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>The time step of each element on the way to a steady state, where time has no meaning.</summary>
/// <param name="discretization">The mesh and the scheme.</param>
/// <param name="areEqual">Whether all take the shortest step, which keeps the totals of the conserved state.</param>
internal sealed class LocalSteps(Discretization discretization, bool areEqual) : ElementSums(discretization.Mesh)
{
    private readonly double[] _steps = new double[discretization.Mesh.ElementCount];

    /// <summary>As last assigned.</summary>
    public IReadOnlyList<double> Steps => _steps;

    /// <summary>Gives the batches their steps, in the kernels' unit of time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Assign(ElementBatch[] batches, ShockViscosity? shocks, double timeUnit)
    {
        var (perConvective, perViscous) = (1 / discretization.Limits.Step(1, 0), 1 / discretization.Limits.Step(0, 1));
        double shortest = double.PositiveInfinity;
        foreach (var batch in batches)
        {
            // Where two limits are nearly equal, the smaller alone is not stable. So their inverses are added.
            double bySponge = timeUnit / discretization.Limits.SpongeStep(batch.Sources.Damping);
            foreach (int element in batch.Elements)
            {
                double convective = Convective(element) * (shocks?.Slowing(element) ?? 1);
                _steps[element] = 1 / (perConvective * convective + perViscous * Viscous(element) + bySponge);
                shortest = Math.Min(shortest, _steps[element]);
            }
        }

        foreach (var batch in batches)
        {
            for (int lane = 0; lane < batch.Elements.Length; lane++)
            {
                batch.SetStep(lane, areEqual ? shortest : _steps[batch.Elements[lane]]);
            }
        }
    }
}
