using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>Makes a mesh of a Gmsh file's content.</summary>
internal sealed class GmshAssembly
{
    private readonly GmshContent _content;
    private readonly MeshDraft _draft;
    private readonly Connectivity _connectivity;

    private GmshAssembly(GmshContent content)
    {
        _content = content;

        // Format 2.2 repeats an element for each physical group that holds it.
        GmshContent.Element[] elements = [.. content.Quadrilaterals.OrderBy(element => element.Tag).DistinctBy(Corners)];
        _draft = new(elements.Length, elements.Max(element => element.Type.Order)) { Label = index => elements[index].Tag };
        var corners = new long[4 * elements.Length];
        for (var i = 0; i < elements.Length; i++)
        {
            Place(elements[i], _draft.NodesOf(i));
            (corners[4 * i], corners[4 * i + 1], corners[4 * i + 3], corners[4 * i + 2]) = Corners(elements[i]);
        }

        _connectivity = new(_draft, corners);
        if (_draft.Basis.Count == 2)
        {
            GridAlignment.Apply(_draft);
        }
    }

    public static Mesh Build(GmshContent content, GmshOptions options)
    {
        if (content.Quadrilaterals.Count == 0)
        {
            throw new InvalidDataException(
                "The file holds no quadrilaterals. Mesh it in 2D, and if it has physical groups, put the surfaces in a Physical Surface.");
        }

        var assembly = new GmshAssembly(content);
        if (!options.IgnorePeriodic)
        {
            assembly.GluePeriodicCurves();
        }

        assembly.NameBoundaries();
        return assembly._draft.BuildChecked("Put its curve in a Physical Curve.");
    }

    private static (long, long) Unordered((long Start, long End) side) => (Math.Min(side.Start, side.End), Math.Max(side.Start, side.End));

    private (long, long, long, long) Corners(GmshContent.Element element) =>
        (Node(element, 0), Node(element, 1), Node(element, 2), Node(element, 3));

    private long Node(GmshContent.Element element, int index) => _content.ElementNodes[element.FirstNode + index];

    private void Place(GmshContent.Element element, Span<Point> result)
    {
        Span<Point> nodes = stackalloc Point[element.Type.NodeCount];
        for (var i = 0; i < nodes.Length; i++)
        {
            if (!_content.Nodes.TryGetValue(Node(element, i), out nodes[i]))
            {
                throw new InvalidDataException(Invariant($"Element {element.Tag} has node {Node(element, i)}, which the file does not define."));
            }
        }

        element.Type.Resample(nodes, _draft.Basis.Nodes, result);
    }

    private void GluePeriodicCurves()
    {
        var open = _draft.OpenFaces();
        var facesByStart = open.ToLookup(face => _connectivity.Ends(face).Start);
        var points = _content.PeriodicLinks.Where(link => link.Dimension == 0).SelectMany(link => link.Pairs).Where(IsDefined).ToArray();
        foreach (var link in _content.PeriodicLinks.Where(link => link.Dimension == 1))
        {
            var pairs = link.Pairs.FindAll(IsDefined);
            if (pairs.Count == 0)
            {
                continue;
            }

            // Curves that are periodic by a rotation or a reflection stay boundaries.
            var shift = Shift(pairs[0]);
            if (!pairs.TrueForAll(pair => HasShift(pair, shift)))
            {
                continue;
            }

            // Some writers list a curve's ends only among the periodic points.
            var copies = pairs.Concat(points.Where(pair => HasShift(pair, shift))).ToLookup(pair => pair.Copy, pair => pair.Original);
            int[] faces = [.. copies.SelectMany(copy => facesByStart[copy.Key]).Where(face => copies.Contains(_connectivity.Ends(face).End))];
            int[] originals = [.. copies.SelectMany(copy => copy).Distinct().SelectMany(node => facesByStart[node])];
            _draft.Weld(faces, originals, shift);
        }

        bool IsDefined((long Copy, long Original) pair) => _content.Nodes.ContainsKey(pair.Copy) && _content.Nodes.ContainsKey(pair.Original);

        Point Shift((long Copy, long Original) pair) => _content.Nodes[pair.Copy].Minus(_content.Nodes[pair.Original]);

        bool HasShift((long, long) pair, Point shift) => Shift(pair).Minus(shift).Magnitude <= 1e-6 * shift.Magnitude;
    }

    private void NameBoundaries()
    {
        // With no physical curve at all, Gmsh saves every curve, and its number is the only name it has.
        var hasGroups = _content.Lines.Any(line => Groups(line).Any());
        var lines = _content.Lines.ToLookup(line => Unordered((Node(line, 0), Node(line, 1))));
        foreach (var face in _draft.OpenFaces())
        {
            string[] names =
            [
                .. lines[Unordered(_connectivity.Ends(face))]
                    .SelectMany(line => hasGroups ? Groups(line).Select(GroupName) : [Invariant($"curve {line.Entity}")])
                    .Distinct(),
            ];
            _draft.Names[face] = names.Length <= 1
                ? names.FirstOrDefault()
                : throw new InvalidDataException(
                    $"A side can be in one boundary only, but {_draft.DescribeFace(face)} is in '{names[0]}' and in '{names[1]}'.");
        }
    }

    // The sign of a group tells the curve's direction in it.
    private IEnumerable<long> Groups(GmshContent.Element line) =>
        (line.Group != 0 ? [line.Group] : _content.CurveGroups.GetValueOrDefault(line.Entity, [])).Select(group => Math.Abs((long)group));

    private string GroupName(long group) => _content.PhysicalCurveNames.GetValueOrDefault(group) ?? Invariant($"{group}");
}
