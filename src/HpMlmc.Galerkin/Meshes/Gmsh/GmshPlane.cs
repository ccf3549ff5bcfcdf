using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>Finds the plane of a file's cells. Nodes that no cell uses may lie anywhere.</summary>
internal static class GmshPlane
{
    /// <summary>A thickness below this share of the mesh's size is noise from CAD or from single precision.</summary>
    private const double Flatness = 1e-6;

    /// <summary>The axis that is normal to the mesh: 2 for the usual z.</summary>
    /// <exception cref="InvalidDataException">The mesh is tilted or not flat.</exception>
    public static int NormalAxis(GmshContent content)
    {
        var nodes = content.Cells.SelectMany(
            cell => Enumerable.Range(0, cell.Type.NodeCount),
            (cell, index) => (Tag: content.NodeTag(cell, index), Place: content.Node(cell, index))
        );
        var first = nodes.First().Place;
        double[] lower = [first.X, first.Y, first.Z],
            upper = [.. lower];
        foreach (var (_, place) in nodes)
        {
            for (int axis = 0; axis < 3; axis++)
            {
                (lower[axis], upper[axis]) = (Math.Min(lower[axis], place[axis]), Math.Max(upper[axis], place[axis]));
            }
        }

        double[] extent = [.. upper.Zip(lower, (high, low) => high - low)];
        int[] axes = [2, 1, 0];
        bool IsFlatAlong(int axis) => extent[axis] <= Flatness * extent.Max() + 1e-14 * Math.Abs(lower[axis]);
        foreach (int axis in axes.Where(IsFlatAlong))
        {
            return axis;
        }

        throw new InvalidDataException(
            Fault([.. nodes.DistinctBy(node => node.Tag)], axes.MinBy(axis => extent[axis]))
                + " Only a mesh on which z, y or x is constant can be read."
        );
    }

    private static string Fault((long Tag, GmshNode Place)[] nodes, int thinnest)
    {
        GmshNode[] offsets = [.. nodes.Select(node => node.Place.Minus(nodes[0].Place))];
        var along = offsets.MaxBy(offset => offset.Length);
        var normal = offsets.Select(along.Cross).MaxBy(product => product.Length);
        if (offsets.All(offset => Math.Abs(offset.Dot(normal)) <= Flatness * along.Length * normal.Length))
        {
            var unit = new GmshNode(normal.X / normal.Length, normal.Y / normal.Length, normal.Z / normal.Length);
            return $"The mesh is flat, but its plane is tilted, with the normal {unit}. Rotate it.";
        }

        double median = nodes.Select(node => node.Place[thinnest]).Order().ElementAt(nodes.Length / 2);
        var (tag, place) = nodes.MaxBy(node => Math.Abs(node.Place[thinnest] - median));
        return Invariant($"The mesh is not flat: node {tag} at {place} lies off the plane {"xyz"[thinnest]} = ")
            + Invariant($"{median:G10}. A point has a wrong coordinate, or this is a surface in 3D.");
    }
}
