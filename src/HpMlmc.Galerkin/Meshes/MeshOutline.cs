namespace HpMlmc.Galerkin;

/// <summary>Finds the point of a mesh that is nearest to any point, inside the domain or not.</summary>
internal sealed class MeshOutline
{
    private readonly Mesh _mesh;
    private readonly (int Element, int Side)[] _sides;
    private readonly BoxTree _tree;

    public MeshOutline(Mesh mesh)
    {
        _mesh = mesh;

        // A periodic side bounds the domain too, and its neighbour lies elsewhere.
        _sides =
        [
            .. from element in Enumerable.Range(0, mesh.ElementCount)
            from side in Enumerable.Range(0, 4)
            let link = mesh.Link(element, side)
            where link.IsBoundary || !mesh.Side(element, side).Faces(mesh.Side(link.Element, link.Side), default)
            select (element, side),
        ];
        _tree = new([.. _sides.Select(side => mesh.Side(side.Element, side.Side).Bounds)]);
    }

    /// <param name="point">The point.</param>
    /// <param name="likelyElement">An element to try first.</param>
    public MeshLocation Nearest(Point point, int likelyElement = 0)
    {
        if (_mesh.Shape(likelyElement).Invert(point) is var (xi, eta))
        {
            return new(likelyElement, xi, eta);
        }

        if (_mesh.Locate(point) is [var inside, ..])
        {
            return inside;
        }

        var (element, side) = _sides[_tree.Nearest(point, index => Curve(index).DistanceTo(point))];
        double along = _mesh.Side(element, side).Project(point);
        var onSide = FaceLink.OnSide(side, FaceLink.RunsCounterClockwise(side) ? along : -along);
        return new(element, onSide.Xi, onSide.Eta);
    }

    private SideCurve Curve(int index) => _mesh.Side(_sides[index].Element, _sides[index].Side);
}
