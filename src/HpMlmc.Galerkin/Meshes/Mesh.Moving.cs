namespace HpMlmc.Galerkin;

public sealed partial class Mesh
{
    /// <summary>
    /// The mesh with its geometry nodes moved, and the same numbering and neighbours. It is made for every sample, so
    /// unlike <see cref="Transform"/> it looks at each element and its neighbours only.
    /// </summary>
    /// <exception cref="ArgumentException">The map inverts an element, or tears neighbours apart.</exception>
    internal Mesh Moved(Func<Point, Point> map)
    {
        var nodes = new Point[_nodes.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            nodes[i] = map(_nodes[i]);
            if (!nodes[i].IsFinite)
            {
                throw new ArgumentException($"The deformation moves {_nodes[i]} to {nodes[i]}, which is not finite.");
            }
        }

        var moved = new Mesh(GeometryOrder, nodes, _links, _names);
        var grid = ShapeGrid.For(this, _basis);
        Span<Jacobian> jacobians = stackalloc Jacobian[_basis.Count * _basis.Count];
        for (int element = 0; element < ElementCount; element++)
        {
            grid.Differentiate(moved.Shape(element), jacobians);
            RequireUpright(element, jacobians);
            for (int side = 0; side < 4; side++)
            {
                RequireSameMotion(moved, element, side);
            }
        }

        return moved;
    }

    /// <summary>The message for a map that turns an element inside out.</summary>
    internal static string Inversion(int element, Point place) =>
        $"The deformation inverts element {element} at {place} of the undeformed mesh.";

    private void RequireUpright(int element, ReadOnlySpan<Jacobian> jacobians)
    {
        double mean = 0.0;
        foreach (var jacobian in jacobians)
        {
            mean += Math.Abs(jacobian.Determinant) / jacobians.Length;
        }

        for (int node = 0; node < jacobians.Length; node++)
        {
            // A corner of 180° may have a negative determinant before it is moved. The map is not to blame for that.
            var (xi, eta) = (_basis.Nodes[node % _basis.Count], _basis.Nodes[node / _basis.Count]);
            if (
                !(jacobians[node].Determinant > Orientation.LeastShare(GeometryOrder, xi, eta) * mean)
                && Jacobian(element, xi, eta).Determinant > 0
            )
            {
                throw new ArgumentException(Inversion(element, Shape(element).Nodes[node]));
            }
        }
    }

    // The two sides of a periodic pair may move apart, but only as a whole.
    private void RequireSameMotion(Mesh moved, int element, int side)
    {
        const double shareOfElement = 1e-6;
        var link = Link(element, side);
        if (link.Element < element)
        {
            return;
        }

        double tolerance = shareOfElement * moved.Shape(element).Diameter + moved.Shape(element).Rounding;
        Point first = default;
        for (int i = 0; i < _basis.Count; i++)
        {
            int own = SideNode(element, side, i);
            int other = SideNode(link.Element, link.Side, link.Reversed ? GeometryOrder - i : i);
            var gap = moved._nodes[own].Minus(moved._nodes[other]).Minus(_nodes[own].Minus(_nodes[other]));
            first = i == 0 ? gap : first;
            if (gap.Minus(first).Magnitude > tolerance)
            {
                throw new ArgumentException(
                    $"The deformation gives different shapes to the sides through {_nodes[own]} and {_nodes[other]}. "
                        + "It must be continuous, and keep periodic pairs shifted copies of each other."
                );
            }
        }
    }

    private int SideNode(int element, int side, int along) =>
        element * _basis.Count * _basis.Count + FaceLink.IndexOnSide(side, along, _basis.Count);
}
