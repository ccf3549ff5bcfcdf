using HpMlmc.Galerkin.Kernels;

namespace HpMlmc.Galerkin.Layout;

/// <summary>
/// Groups elements into batches, one element in each lane. A structured patch is cut into as many equal pieces as there
/// are lanes, and a batch takes the same element of each piece. Its neighbours are then whole batches, which need no
/// gather.
/// </summary>
internal sealed class ElementGrouping
{
    /// <summary>Batches are numbered tile by tile, so that a run of them has a short border.</summary>
    public const int TileWidth = 4,
        TileHeight = 8;

    private readonly Mesh _mesh;
    private readonly int _width;
    private readonly (int Degree, ElementKind Kind)[] _kinds;
    private readonly bool[] _taken;
    private readonly SortedDictionary<(int Degree, ElementKind Kind), List<int>> _loose = [];
    private readonly List<int[]> _batches = [];

    private ElementGrouping(Mesh mesh, (int, ElementKind)[] kinds, int width) =>
        (_mesh, _kinds, _width, _taken) = (mesh, kinds, width, new bool[kinds.Length]);

    /// <summary>The elements of each batch. The last batch of a degree may repeat one to fill its lanes.</summary>
    public static List<int[]> Group(Mesh mesh, (int, ElementKind)[] kinds, int width)
    {
        var grouping = new ElementGrouping(mesh, kinds, width);
        foreach (int seed in NearOnesTogether(mesh))
        {
            while (!grouping._taken[seed])
            {
                var patch = grouping.TakePatch(grouping.Walk(grouping.Walk(seed, side: 0), side: 2));
                grouping.Cut(patch, 0, 0, patch[0].Length, patch.Count);
            }
        }

        grouping._batches.AddRange(
            grouping
                ._loose.GroupBy(loose => loose.Key.Degree, loose => loose.Value)
                .SelectMany(ofDegree => ofDegree.SelectMany(elements => elements).Chunk(width))
                .Select(batch => Filled(batch, width))
        );
        return grouping._batches;
    }

    /// <summary>Repeats the last entry. A spare lane then computes the same as its twin, and so stays finite.</summary>
    public static T[] Filled<T>(T[] lanes, int width) =>
        [.. lanes, .. Enumerable.Repeat(lanes[^1], width - lanes.Length)];

    // Breadth first, so that batches that follow each other lie near each other however the mesh is numbered.
    private static List<int> NearOnesTogether(Mesh mesh)
    {
        List<int> order = [];
        bool[] seen = new bool[mesh.ElementCount];
        for (int start = 0, next = 0; start < mesh.ElementCount; start++)
        {
            for (Visit(start); next < order.Count; next++)
            {
                for (int side = 0; side < 4; side++)
                {
                    Visit(mesh.Link(order[next], side).Element);
                }
            }
        }

        return order;

        void Visit(int element)
        {
            if (element >= 0 && !seen[element])
            {
                seen[element] = true;
                order.Add(element);
            }
        }
    }

    /// <summary>The free element of the same degree, kind and orientation across a side, or -1.</summary>
    private int Next(int element, int side) =>
        _mesh.Link(element, side) is var link
        && link.Side == (side ^ 1)
        && !_taken[link.Element]
        && _kinds[link.Element] == _kinds[element]
            ? link.Element
            : -1;

    private int Walk(int start, int side)
    {
        int element = start;
        while (Next(element, side) is >= 0 and var next)
        {
            if ((element = next) == start)
            {
                break;
            }
        }

        return element;
    }

    private List<int[]> TakePatch(int corner)
    {
        List<int> first = [];
        for (int element = corner; element >= 0; element = Next(element, side: 1))
        {
            _taken[element] = true;
            first.Add(element);
        }

        List<int[]> rows =
        [
            [.. first],
        ];
        while (Array.ConvertAll(rows[^1], element => Next(element, side: 3)) is var row && !row.Contains(-1))
        {
            Array.ForEach(row, element => _taken[element] = true);
            rows.Add(row);
        }

        return rows;
    }

    private void Cut(List<int[]> patch, int left, int bottom, int columns, int rows)
    {
        var (across, wide, high) = Enumerable
            .Range(1, _width)
            .Where(count => _width % count == 0)
            .Select(count => (Across: count, Wide: columns / count, High: rows / (_width / count)))
            .MaxBy(cut => (cut.Wide * cut.High, -cut.Wide - cut.High));
        if (wide * high == 0)
        {
            for (int i = 0; i < columns * rows; i++)
            {
                AddLoose(patch[bottom + i / columns][left + i % columns]);
            }

            return;
        }

        var places = Enumerable.Range(0, wide * high).Select(i => (X: i % wide, Y: i / wide));
        foreach (var (x, y) in places.OrderBy(place => (place.Y / TileHeight, place.X / TileWidth)))
        {
            _batches.Add([
                .. Enumerable
                    .Range(0, _width)
                    .Select(lane => patch[bottom + y + lane / across * high][left + x + lane % across * wide]),
            ]);
        }

        var (usedColumns, usedRows) = (wide * across, high * (_width / across));
        Cut(patch, left + usedColumns, bottom, columns - usedColumns, usedRows);
        Cut(patch, left, bottom + usedRows, columns, rows - usedRows);
    }

    private void AddLoose(int element)
    {
        _loose.TryAdd(_kinds[element], []);
        var loose = _loose[_kinds[element]];
        loose.Add(element);
        if (loose.Count == _width)
        {
            _batches.Add([.. loose]);
            loose.Clear();
        }
    }
}
