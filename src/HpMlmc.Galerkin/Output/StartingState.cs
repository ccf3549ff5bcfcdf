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
        bool isSameMesh = source.GivenMesh == target.GivenMesh;
        Span<State> carried = stackalloc State[NodeLayout.Size(target.Degree)];
        for (int element = 0; element < target.Mesh.ElementCount; element++)
        {
            int degree = target.Layout.Degree(element);
            if (isSameMesh)
            {
                TensorInterpolation
                    .Between(source.Layout.Degree(element), degree)
                    .Apply(from.StatesOf(element), carried);
            }

            for (int node = 0; node < NodeLayout.Size(degree); node++)
            {
                int index = target.Layout.First(element) + node;
                var state = isSameMesh ? carried[node] : Find(from, target.NodeGrid.Points[index]);
                states[index] = gas.Admits(state) ? state : states[index];
            }
        }
    }

    // Outside the solution's domain it gives a vacuum, which no gas admits.
    private static State Find(FlowSolution from, Point point) =>
        from.Discretization.GivenMesh.Locate(point) is [var first, ..] ? from.StateAt(first) : default;
}
