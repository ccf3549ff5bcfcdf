namespace HpMlmc.Galerkin;

/// <summary>
/// A file's cells as a draft of glued quadrilaterals. If there is any triangle, every cell is split at the middles of
/// its sides and its centre, into one quadrilateral for each corner, so that the pieces of neighbours still match.
/// </summary>
internal sealed class GmshCells
{
    private readonly GmshContent _content;
    private readonly int _normalAxis;
    private readonly bool _isSplit;
    private readonly GmshContent.Element[] _parents;

    // Splitting numbers all vertices anew. Each lies half way between two of the file's nodes, which may be the same.
    private readonly Dictionary<(long, long), long> _vertices = [];
    private readonly List<(long First, long Second)?> _between = [];

    public GmshCells(GmshContent content)
    {
        (_content, _normalAxis) = (content, GmshPlane.NormalAxis(content));

        // Format 2 repeats a cell for each physical group that holds it, turned over if the group has a minus sign.
        GmshContent.Element[] cells = [.. content.Cells.OrderBy(cell => cell.Tag).DistinctBy(SortedCorners)];
        _isSplit = cells.Any(cell => cell.Type.Corners == 3);
        int order = cells.Max(cell => cell.Type.Order);
        Mesh.RequireSize(cells.Sum(cell => (long)Pieces(cell)), order);
        _parents = [.. cells.SelectMany(cell => Enumerable.Repeat(cell, Pieces(cell)))];
        Draft = new(_parents.Length, order)
        {
            Label = element => _parents[element].Tag,
            Remedies = GmshRemedies.For(content, order, element => _parents[element].Entity),
            SplitPoint = SplitPoint,
        };

        long[] corners = new long[4 * _parents.Length];
        for (int element = 0; element < _parents.Length; element += Pieces(_parents[element]))
        {
            Place(element, corners.AsSpan(4 * element));
        }

        Connectivity = new(Draft, corners);
        if (order == 1)
        {
            GridAlignment.Apply(Draft);
        }
    }

    /// <summary>How much of a cell's side a face is.</summary>
    public enum Share
    {
        FirstHalf = -1,
        Whole = 0,
        SecondHalf = 1,
    }

    public MeshDraft Draft { get; }

    public Connectivity Connectivity { get; }

    public static (long, long) Unordered(long one, long other) => (Math.Min(one, other), Math.Max(one, other));

    public Point PointOf(long node) => _content.Nodes[node].Without(_normalAxis);

    /// <summary>The side of a cell on which a face lies, or null for a face that splitting made inside one.</summary>
    public CellSide? SideOf(int face)
    {
        var (start, end) = Connectivity.Ends(face);
        if (!_isSplit)
        {
            return new(start, end, Share.Whole);
        }

        if (_between[(int)start] is not { } from || _between[(int)end] is not { } to)
        {
            return null;
        }

        return from.First == from.Second
            ? new(from.First, to.First == from.First ? to.Second : to.First, Share.FirstHalf)
            : new(from.First == to.First ? from.Second : from.First, to.First, Share.SecondHalf);
    }

    private Point? SplitPoint(int face) =>
        SideOf(face)?.Share switch
        {
            Share.FirstHalf => Draft.Side(face).End,
            Share.SecondHalf => Draft.Side(face).Start,
            _ => null,
        };

    private int Pieces(GmshContent.Element cell) => _isSplit ? cell.Type.Corners : 1;

    private (long, long, long, long) SortedCorners(GmshContent.Element cell)
    {
        Span<long> tags = [long.MinValue, 0, 0, 0];
        for (int corner = 0; corner < cell.Type.Corners; corner++)
        {
            tags[3 - corner] = _content.NodeTag(cell, corner);
        }

        tags.Sort();
        return (tags[0], tags[1], tags[2], tags[3]);
    }

    // Writes the geometry and the four vertices of each piece of a cell.
    private void Place(int first, Span<long> vertices)
    {
        var cell = _parents[first];
        Span<Point> nodes = stackalloc Point[cell.Type.NodeCount];
        for (int i = 0; i < nodes.Length; i++)
        {
            nodes[i] = _content.Node(cell, i).Without(_normalAxis);
        }

        var targets = Draft.Basis.Nodes;
        if (!_isSplit)
        {
            cell.Type.Resample(nodes, targets, targets, Draft.NodesOf(first));
            (vertices[0], vertices[1], vertices[2], vertices[3]) = (Tag(0), Tag(1), Tag(3), Tag(2));
            return;
        }

        long centre = _between.Count;
        _between.Add(null);
        for (int corner = 0; corner < cell.Type.Corners; corner++)
        {
            cell.Type.SamplePiece(nodes, corner, targets, Draft.NodesOf(first + corner));
            var (next, previous) = (Tag(corner + 1), Tag(corner + cell.Type.Corners - 1));
            ReadOnlySpan<long> around =
            [
                Between(Tag(corner), Tag(corner)),
                Between(Tag(corner), next),
                centre,
                Between(Tag(corner), previous),
            ];

            // The pieces of a quadrilateral keep its axes, so that a structured layer stays structured.
            int turns = cell.Type.Corners == 4 ? corner : 0;
            ReadOnlySpan<int> places = [0, 1, 3, 2];
            for (int k = 0; k < 4; k++)
            {
                vertices[4 * corner + places[(k + turns) % 4]] = around[k];
            }
        }

        long Tag(int corner) => _content.NodeTag(cell, corner % cell.Type.Corners);
    }

    private long Between(long one, long other)
    {
        if (_vertices.TryAdd(Unordered(one, other), _between.Count))
        {
            _between.Add((one, other));
        }

        return _vertices[Unordered(one, other)];
    }

    /// <summary>A side between two of the file's nodes, with its cell on the left.</summary>
    internal readonly record struct CellSide(long Start, long End, Share Share)
    {
        /// <summary>The same piece as the cell across it sees it.</summary>
        public CellSide Reversed => new(End, Start, (Share)(-(int)Share));
    }
}
