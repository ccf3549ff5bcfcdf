using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>
/// What a Gmsh file holds, in the same form for every format. Tags stay unresolved, so sections may come in any order.
/// </summary>
internal sealed class GmshContent
{
    public Dictionary<long, GmshNode> Nodes { get; } = [];

    /// <summary>The triangles and the quadrilaterals.</summary>
    public List<Element> Cells { get; } = [];

    public List<Element> Lines { get; } = [];

    /// <summary>The node tags of all elements, one element after the other.</summary>
    public List<long> ElementNodes { get; } = [];

    public Dictionary<long, string> PhysicalCurveNames { get; } = [];

    /// <summary>The physical groups of each curve, in format 4.</summary>
    public Dictionary<int, int[]> CurveGroups { get; } = [];

    public List<PeriodicLink> PeriodicLinks { get; } = [];

    /// <summary>The partitions whose elements the file holds.</summary>
    public HashSet<int> Partitions { get; } = [];

    /// <summary>The partitions of the whole mesh. Format 2 does not count them, and there are at least two.</summary>
    public long PartitionCount { get; set; } = 2;

    public bool LacksPartitions => Partitions.Count > 0 && Partitions.Count < PartitionCount;

    public long NodeTag(Element element, int index) => ElementNodes[element.FirstNode + index];

    public GmshNode Node(Element element, int index) =>
        Nodes.TryGetValue(NodeTag(element, index), out var node)
            ? node
            : throw new InvalidDataException(
                Invariant($"Element {element.Tag} has node {NodeTag(element, index)}, which the file does not define.")
            );

    /// <summary>Reads a node's three coordinates.</summary>
    public void ReadNode(GmshScanner scanner, long tag)
    {
        var node = new GmshNode(scanner.Double(), scanner.Double(), scanner.Double());
        if (!double.IsFinite(node.X) || !double.IsFinite(node.Y) || !double.IsFinite(node.Z))
        {
            throw scanner.Error($"Node {tag} has a coordinate that is not finite.");
        }

        if (!Nodes.TryAdd(tag, node))
        {
            throw scanner.Error($"Node {tag} is defined twice.");
        }
    }

    /// <summary>Reads an element's node tags, each with <paramref name="readTag"/>.</summary>
    public void ReadElement(GmshScanner scanner, Func<long> readTag, long tag, int typeNumber, int entity, int group)
    {
        var type = GmshElementType.Find(typeNumber) ?? throw Unsupported(scanner, tag, typeNumber, readTag());
        int first = ElementNodes.Count;
        for (int i = 0; i < type.NodeCount; i++)
        {
            ElementNodes.Add(readTag());
        }

        // Some converters write a triangle as a quadrilateral that has one corner twice.
        for (int i = 0; type is { Corners: 4, Order: 1 } && i < 4; i++)
        {
            if (ElementNodes[first + i] == ElementNodes[first + (i + 1) % 4])
            {
                ElementNodes.RemoveAt(first + i);
                type = GmshElementType.StraightTriangle;
            }
        }

        if (type.Corners > 1)
        {
            (type.Corners == 2 ? Lines : Cells).Add(new(tag, type, entity, group, first));
        }
    }

    private InvalidDataException Unsupported(GmshScanner scanner, long tag, int typeNumber, long firstNode)
    {
        string element = Invariant($"{tag}{(Nodes.TryGetValue(firstNode, out var node) ? $" at {node}" : "")}");
        const string Limit = "Only triangles and quadrilaterals can be read, as 'gmsh -2' makes them.";
        return GmshElementType.IsSolid(typeNumber)
            ? scanner.Error($"The mesh is 3D: element {element} is a solid of type {typeNumber}. {Limit}")
            : scanner.Error($"Element {element} has type {typeNumber}, which is 3D or unknown. {Limit}");
    }

    /// <summary>
    /// An element whose nodes start at <c>FirstNode</c> in <see cref="ElementNodes"/>. <c>Group</c> is 0 in format 4.
    /// </summary>
    internal readonly record struct Element(long Tag, GmshElementType Type, int Entity, int Group, int FirstNode);

    /// <summary>A point or a curve whose nodes are copies of another's.</summary>
    internal sealed record PeriodicLink(int Dimension, int Entity, List<(long Copy, long Original)> Pairs);
}
