using System.Runtime.CompilerServices;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>The time step of each element on the way to a steady state, where time has no meaning.</summary>
/// <param name="discretization">The mesh and the scheme.</param>
/// <param name="areEqual">Whether all take the shortest step, which keeps the totals of the conserved state.</param>
internal sealed class LocalSteps(Discretization discretization, bool areEqual)
{
    private readonly double[] _convective = new double[discretization.Mesh.ElementCount];
    private readonly double[] _viscous = new double[discretization.Mesh.ElementCount];
    private readonly double[] _steps = new double[discretization.Mesh.ElementCount];

    /// <summary>Notes an element's two sums, as <see cref="Discretization.TimeStep"/> takes them.</summary>
    public void Note(int element, double convective, double viscous) =>
        (_convective[element], _viscous[element]) = (convective, viscous);

    /// <summary>Gives the batches their steps, in the kernels' unit of time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Assign(ElementBatch[] batches, ShockViscosity? shocks, double timeUnit)
    {
        var (perConvective, perViscous) = (1 / discretization.TimeStep(1, 0), 1 / discretization.TimeStep(0, 1));
        double shortest = double.PositiveInfinity;
        foreach (var batch in batches)
        {
            // Where two limits are nearly equal, the smaller alone is not stable. So their inverses are added.
            double bySponge = timeUnit / discretization.SpongeStep(batch.Sources.Damping);
            foreach (int element in batch.Elements)
            {
                double convective = _convective[element] * (shocks?.Slowing(element) ?? 1);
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

    // A thin neighbour's steep gradient enters the flux on the common face.
    private double Viscous(int element)
    {
        var (own, largest) = (_viscous[element], _viscous[element]);
        for (int side = 0; side < 4; side++)
        {
            int neighbour = discretization.Mesh.Link(element, side).Element;
            largest = neighbour >= 0 && _viscous[neighbour] > largest ? _viscous[neighbour] : largest;
        }

        return Math.Sqrt(own * largest);
    }
}
