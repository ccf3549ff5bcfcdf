using HpMlmc.Galerkin.Layout;

namespace HpMlmc.Galerkin;

/// <summary>A point of a boundary, by its side and the coordinate along that, whatever the mesh is moved to.</summary>
internal readonly record struct BoundaryPlace(ElementSide Face, double Along)
{
    /// <summary>Where it lies, and the derivative of that by the coordinate.</summary>
    public (Point Position, Point Slope) On(Mesh mesh)
    {
        var (xi, eta) = FaceLink.OnSide(Face.Side, Along);
        return (mesh.Map(Face.Element, xi, eta), mesh.Slope(Face.Element, Face.Side, Along, mesh.GeometryOrder));
    }

    /// <summary>1 where the coordinate ascends with the gas on the left, and −1 where it descends.</summary>
    public int Sense => FaceLink.RunsCounterClockwise(Face.Side) ? 1 : -1;
}

/// <summary>Walks along a boundary with the gas on the left, which is clockwise around a body.</summary>
internal static class BoundaryPath
{
    /// <summary>So many Gauss points on each side, in the order of the walk, with their weights in [−1, 1].</summary>
    public static IEnumerable<(BoundaryPlace Place, double Weight)> Points(Mesh mesh, string boundary, int perSide) =>
        Points(mesh, boundary, _ => perSide);

    /// <summary>The same, where their number depends on the side's element.</summary>
    public static IEnumerable<(BoundaryPlace Place, double Weight)> Points(
        Mesh mesh,
        string boundary,
        Func<int, int> perSide
    ) =>
        Sides(mesh, mesh.PatchesOf(boundary))
            .SelectMany(face =>
                GaussLegendre
                    .Nodes(perSide(face.Element))
                    .Zip(GaussLegendre.Weights(perSide(face.Element)), (node, weight) => (Forward(face, node), weight))
            );

    /// <summary>
    /// The sides in order. Open pieces come first. A closed one starts at its corner with the greatest x₁, such as a
    /// trailing edge.
    /// </summary>
    private static List<ElementSide> Sides(Mesh mesh, int[] patches)
    {
        var next = Enumerable
            .Range(0, 4 * mesh.ElementCount)
            .Select(face => new ElementSide(face / 4, face % 4))
            .Where(face => patches.Contains(mesh.Link(face.Element, face.Side).Boundary))
            .ToDictionary(face => face, face => Following(mesh, face));

        // A periodic wall is closed only by its links.
        var followers = next.Where(pair => Touch(mesh, pair.Key, pair.Value)).Select(pair => pair.Value).ToHashSet();
        var starts = next
            .Keys.OrderBy(followers.Contains)
            .ThenByDescending(face => Forward(face, -1).On(mesh).Position.X1);
        List<ElementSide> sides = [];
        foreach (var start in starts.ToList())
        {
            for (var face = start; next.Remove(face, out var following); face = following)
            {
                sides.Add(face);
            }
        }

        return sides;
    }

    private static BoundaryPlace Forward(ElementSide face, double along) =>
        new(face, new BoundaryPlace(face, 0).Sense * along);

    private static bool Touch(Mesh mesh, ElementSide face, ElementSide following)
    {
        var (end, slope) = Forward(face, 1).On(mesh);
        return end.DistanceTo(Forward(following, -1).On(mesh).Position) < slope.Magnitude / 2;
    }

    // Turns around the corner at which a side ends, from element to element, until a boundary is met.
    private static ElementSide Following(Mesh mesh, ElementSide face)
    {
        while (true)
        {
            face = face with { Side = FaceLink.NextSide[face.Side] };
            var link = mesh.Link(face.Element, face.Side);
            if (link.IsBoundary)
            {
                return face;
            }

            face = new(link.Element, link.Side);
        }
    }
}
