namespace HpMlmc.Galerkin;

/// <summary>
/// Gmsh places the nodes of a structured grid to about 1e-12, so that none of its rectangles is affine. Making
/// coordinates equal that differ by no more than such noise gives them the solver's fast path.
/// </summary>
internal static class GridAlignment
{
    public static void Apply(MeshDraft draft)
    {
        double shortestSide = Enumerable
            .Range(0, 4 * draft.ElementCount)
            .Min(face => draft.Side(face).Start.DistanceTo(draft.Side(face).End));
        double noise = Math.Min(1e-11 * BoundingBox.Around(draft.Nodes).Extent.Magnitude, 1e-7 * shortestSide);
        var (x1, x2) = (
            Replacements(draft.Nodes.Select(node => node.X1), noise),
            Replacements(draft.Nodes.Select(node => node.X2), noise)
        );
        foreach (ref var node in draft.Nodes.AsSpan())
        {
            node = new(x1.GetValueOrDefault(node.X1, node.X1), x2.GetValueOrDefault(node.X2, node.X2));
        }
    }

    // Each run of nearly equal values goes to its median.
    private static Dictionary<double, double> Replacements(IEnumerable<double> coordinates, double noise)
    {
        double[] sorted = [.. coordinates];
        Array.Sort(sorted);
        Dictionary<double, double> replacements = [];
        for (int start = 0, end = 1; start < sorted.Length; start = end++)
        {
            while (end < sorted.Length && sorted[end] - sorted[start] <= noise)
            {
                end++;
            }

            for (int i = start; i < end && sorted[start] != sorted[end - 1]; i++)
            {
                replacements[sorted[i]] = sorted[(start + end) / 2];
            }
        }

        return replacements;
    }
}
