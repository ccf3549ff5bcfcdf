namespace HpMlmc.Galerkin;

/// <summary>
/// Carries a solution to the nodes of another solve. Points correspond by where they lie in the undeformed meshes.
/// </summary>
internal static class StartingState
{
    /// <summary>Overwrites each state for which the solution has a physical one.</summary>
    public static void Carry(FlowSolution from, Discretization to, Gas gas, Span<State> states)
    {
        var (source, target) = (from.Discretization, to.Unmoved);
        var sameMesh =
            source.GivenMesh == target.GivenMesh ? TensorInterpolation.Between(source.Degree, target.Degree) : null;
        Span<State> carried = stackalloc State[target.NodesPerElement];
        for (int element = 0; element < target.Mesh.ElementCount; element++)
        {
            sameMesh?.Apply(from.StatesOf(element), carried);
            for (int node = 0; node < carried.Length; node++)
            {
                int index = element * carried.Length + node;
                var state = sameMesh is null ? Find(from, target.NodeGrid.Points[index]) : carried[node];
                states[index] = gas.Admits(state) ? state : states[index];
            }
        }
    }

    // Outside the solution's domain it gives a vacuum, which no gas admits.
    private static State Find(FlowSolution from, Point point) =>
        from.Discretization.GivenMesh.Locate(point) is [var (element, xi, eta), ..]
            ? LagrangeBasis.Gauss(from.Discretization.Degree).Interpolate(from.StatesOf(element), xi, eta)
            : default;
}
