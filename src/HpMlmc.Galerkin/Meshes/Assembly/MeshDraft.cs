using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>
/// A mesh under construction. A face is a side of an element, numbered 4·element + side; it is open until it is glued.
/// </summary>
internal sealed class MeshDraft
{
    private readonly int[] _partners;

    public MeshDraft(long elementCount, int order)
    {
        Mesh.RequireSize(elementCount, order);
        Basis = LagrangeBasis.Lobatto(order);
        ElementCount = (int)elementCount;
        Nodes = new Point[ElementCount * Basis.Count * Basis.Count];
        Names = new string[]?[4 * ElementCount];
        _partners = new int[4 * ElementCount];
        Array.Fill(_partners, -1);
    }

    public int ElementCount { get; }

    public LagrangeBasis Basis { get; }

    public Point[] Nodes { get; }

    /// <summary>The names of each face, in ordinal order. On a glued face they are those of inner curves.</summary>
    public string[]?[] Names { get; }

    public UnusedNames Unused { get; set; } = UnusedNames.None;

    public Remedies Remedies { get; init; } = new();

    /// <summary>The end of a face that is no vertex to the user, since splitting made it, or null.</summary>
    public Func<int, Point?> SplitPoint { get; init; } = _ => null;

    /// <summary>The number by which the user knows an element.</summary>
    public Func<int, long> Label { get; init; } = element => element;

    /// <summary>The elements of the meshes one after the other, at the given order.</summary>
    public static MeshDraft Of(IReadOnlyList<Mesh> meshes, int order)
    {
        var draft = new MeshDraft(meshes.Sum(mesh => (long)mesh.ElementCount), order);
        int first = 0;
        foreach (var mesh in meshes)
        {
            var resampled = mesh.WithGeometryOrder(order);
            for (int element = 0; element < mesh.ElementCount; element++)
            {
                resampled.Shape(element).Nodes.CopyTo(draft.NodesOf(first + element));
                for (int side = 0; side < 4; side++)
                {
                    var (link, face) = (mesh.Link(element, side), 4 * (first + element) + side);
                    draft.Names[face] = mesh.NamesOf(element, side);
                    draft._partners[face] = link.IsBoundary ? -1 : 4 * (first + link.Element) + link.Side;
                }
            }

            draft.Unused = draft.Unused.With(mesh.UnusedNames);
            first += mesh.ElementCount;
        }

        return draft;
    }

    public Span<Point> NodesOf(int element) =>
        Nodes.AsSpan(element * Basis.Count * Basis.Count, Basis.Count * Basis.Count);

    public ElementShape Shape(int element) => new(Basis, NodesOf(element));

    public SideCurve Side(int face) => new(Basis, Nodes, face / 4, face % 4);

    /// <summary>The face glued to this one, or -1.</summary>
    public int Partner(int face) => _partners[face];

    public int[] OpenFaces() => [.. Enumerable.Range(0, _partners.Length).Where(face => _partners[face] < 0)];

    public void Glue(int face, int other) => (_partners[face], _partners[other]) = (other, face);

    /// <summary>Opens one face. Its partner needs the same.</summary>
    public void Unglue(int face) => _partners[face] = -1;

    /// <summary>Glues an element of a grid that is numbered row by row to those on its left and below it.</summary>
    public void GlueInGrid(int element, int column, int row, int columns)
    {
        if (column > 0)
        {
            Glue(4 * element, 4 * (element - 1) + 1);
        }

        if (row > 0)
        {
            Glue(4 * element + 2, 4 * (element - columns) + 3);
        }
    }

    public string Describe(int element) => Invariant($"element {Label(element)} near {Shape(element).Map(0, 0)}");

    public string DescribeFace(int face) => Invariant($"the side {Side(face)} of element {Label(face / 4)}");

    /// <summary>The mesh, with no check: for drafts that are sound by construction.</summary>
    public Mesh Build()
    {
        string[][] patches = OpenFaces()
            .Select(face => Names[face] ?? [])
            .DistinctBy(CurveNames.Key)
            .OrderBy(CurveNames.Key, StringComparer.Ordinal)
            .ToArray();
        string[] keys = Array.ConvertAll(patches, CurveNames.Key);
        var links = new FaceLink[_partners.Length];
        Dictionary<int, string[]> inner = [];
        for (int face = 0; face < links.Length; face++)
        {
            links[face] =
                _partners[face] < 0
                    ? FaceLink.ToBoundary(PatchOf(face))
                    : FaceLink.Between(face % 4, _partners[face] / 4, _partners[face] % 4);
            if (_partners[face] >= 0 && Names[face] is { } names)
            {
                inner[face] = names;
            }
        }

        // A name that is left on other sides is still a boundary.
        var unused = Unused with { Periodic = [.. Unused.Periodic.Except(patches.SelectMany(patch => patch))] };
        return new(Basis.Count - 1, Nodes, links, new(patches, inner, unused));

        int PatchOf(int face) => Array.BinarySearch(keys, CurveNames.Key(Names[face] ?? []), StringComparer.Ordinal);
    }
}
