using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>What a Gmsh file holds, in the same form for every format. Tags stay unresolved, so sections may come in any order.</summary>
internal sealed class GmshContent
{
    private (long Tag, double Z) _lowest = (0, double.PositiveInfinity);
    private (long Tag, double Z) _highest = (0, double.NegativeInfinity);

    public Dictionary<long, Point> Nodes { get; } = [];

    public List<Element> Quadrilaterals { get; } = [];

    public List<Element> Lines { get; } = [];

    /// <summary>The node tags of all elements, one element after the other.</summary>
    public List<long> ElementNodes { get; } = [];

    public Dictionary<long, string> PhysicalCurveNames { get; } = [];

    /// <summary>The physical groups of each curve, in format 4.1.</summary>
    public Dictionary<int, int[]> CurveGroups { get; } = [];

    public List<PeriodicLink> PeriodicLinks { get; } = [];

    /// <summary>Reads a node's three coordinates.</summary>
    public void ReadNode(GmshScanner scanner, long tag)
    {
        var (point, z) = (new Point(scanner.Double(), scanner.Double()), scanner.Double());
        if (!point.IsFinite || !double.IsFinite(z))
        {
            throw scanner.Error($"Node {tag} has a coordinate that is not finite.");
        }

        if (!Nodes.TryAdd(tag, point))
        {
            throw scanner.Error($"Node {tag} is defined twice.");
        }

        _lowest = z < _lowest.Z ? (tag, z) : _lowest;
        _highest = z > _highest.Z ? (tag, z) : _highest;
    }

    /// <summary>Reads an element's node tags, each with <paramref name="readTag"/>.</summary>
    public void ReadElement(GmshScanner scanner, Func<long> readTag, long tag, int typeNumber, int entity, int group)
    {
        var type = GmshElementType.Find(typeNumber) ?? throw Unsupported(scanner, tag, typeNumber, readTag());
        if (type.Dimension > 0)
        {
            (type.Dimension == 1 ? Lines : Quadrilaterals).Add(new(tag, type, entity, group, ElementNodes.Count));
        }

        for (var i = 0; i < type.NodeCount; i++)
        {
            ElementNodes.Add(readTag());
        }
    }

    /// <summary>Called before the elements are read, so that a solid's surface triangles are not blamed for its being 3D.</summary>
    public void RequirePlane()
    {
        if (_highest.Z > _lowest.Z
            && _highest.Z - _lowest.Z > 1e-9 * BoundingBox.Around([.. Nodes.Values]).Extent.Magnitude + 1e-14 * Math.Abs(_lowest.Z))
        {
            throw new InvalidDataException(
                Invariant($"The mesh is 3D: node {_lowest.Tag} has z = {_lowest.Z} and node {_highest.Tag} has z = {_highest.Z}. ") +
                "Only 2D meshes in a plane z = constant can be read.");
        }
    }

    private InvalidDataException Unsupported(GmshScanner scanner, long tag, int typeNumber, long firstNode)
    {
        var place = Nodes.TryGetValue(firstNode, out var point) ? $" at {point}" : "";
        return GmshElementType.IsTriangle(typeNumber)
            ? scanner.Error($"Element {tag}{place} is a triangle. Mesh with 'Recombine Surface' and 'Mesh.SubdivisionAlgorithm = 1' to get quadrilaterals alone.")
            : scanner.Error($"Element {tag}{place} has type {typeNumber}, which is 3D or unknown. Only 2D quadrilaterals can be read.");
    }

    /// <summary>An element whose nodes start at <c>FirstNode</c> in <see cref="ElementNodes"/>. <c>Group</c> is 0 in format 4.1.</summary>
    internal readonly record struct Element(long Tag, GmshElementType Type, int Entity, int Group, int FirstNode);

    /// <summary>A point or a curve whose nodes are copies of another's.</summary>
    internal sealed record PeriodicLink(int Dimension, int Entity, List<(long Copy, long Original)> Pairs);
}
