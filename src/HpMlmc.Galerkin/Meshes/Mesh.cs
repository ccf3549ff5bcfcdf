using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>
/// A conforming mesh of quadrilaterals, straight or curved, with named boundaries. It is immutable and thread-safe.
/// </summary>
public sealed partial class Mesh
{
    /// <summary>Keeps every index of a node or a side far inside an <see cref="int"/>.</summary>
    internal const int MaxElements = 1 << 24;

    /// <summary>2 GiB of geometry.</summary>
    internal const int MaxNodes = 1 << 27;

    private const int MaxGeometryOrder = 10;

    private readonly LagrangeBasis _basis;
    private readonly Point[] _nodes;
    private readonly FaceLink[] _links;
    private readonly CurveNames _names;
    private readonly Lazy<BoxTree> _elementBoxes;

    /// <summary>Takes over each element's geometry at the Lobatto nodes of the order, and its four links.</summary>
    internal Mesh(int order, Point[] nodes, FaceLink[] links, CurveNames names)
    {
        _basis = LagrangeBasis.Lobatto(order);
        _nodes = nodes;
        _links = links;
        _elementBoxes = new(() => new([.. Enumerable.Range(0, ElementCount).Select(BoxAround)]));
        _names = names;
        BoundaryNames = CurveNames.Sorted(names.Patches.SelectMany(patch => patch)).AsReadOnly();
        InnerCurveNames = CurveNames.Sorted(names.Inner.Values.SelectMany(side => side)).AsReadOnly();
    }

    /// <summary>The number of quadrilaterals.</summary>
    public int ElementCount => _links.Length / 4;

    /// <summary>The polynomial degree of the elements' maps in each direction.</summary>
    internal int GeometryOrder => _basis.Count - 1;

    /// <summary>The point of an element at the reference coordinates (ξ, η) in [-1, 1]².</summary>
    /// <param name="element">The element's index, from 0.</param>
    /// <param name="xi">The first reference coordinate.</param>
    /// <param name="eta">The second reference coordinate, a quarter turn counter-clockwise from the first.</param>
    public Point Map(int element, double xi, double eta)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(element);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(element, ElementCount);
        return Shape(element).Map(xi, eta);
    }

    /// <summary>The number of elements and the names of the boundaries and other curves.</summary>
    public override string ToString() =>
        Invariant($"{ElementCount} elements of order {GeometryOrder}; ")
        + $"boundaries: {string.Join(", ", BoundaryNames.DefaultIfEmpty("none"))}"
        + (InnerCurveNames.Count > 0 ? $"; inner curves: {string.Join(", ", InnerCurveNames)}" : "")
        + (PeriodicNames.Count > 0 ? $"; periodic: {string.Join(", ", PeriodicNames)}" : "");

    /// <summary>Up to this order, a degree's quadrature is exact for the metric terms.</summary>
    internal static int OrderResolvedBy(int degree) => degree + 2;

    internal static void RequireSize(long elementCount, int order)
    {
        int most = Math.Min(MaxElements, MaxNodes / ((order + 1) * (order + 1)));
        if (elementCount < 1 || elementCount > most)
        {
            throw new ArgumentException(
                Invariant($"A mesh of order {order} must have 1 to {most} elements, not {elementCount}.")
            );
        }
    }

    internal Jacobian Jacobian(int element, double xi, double eta) => Shape(element).Jacobian(xi, eta);

    /// <summary>
    /// The derivative of a side by its coordinate, as a face of some degree has it. See
    /// <see cref="ShapeGrid.ForMetrics"/>.
    /// </summary>
    internal Point Slope(int element, int side, double along, int degree)
    {
        Point Exact(double at)
        {
            var (xi, eta) = FaceLink.OnSide(side, at);
            var map = Jacobian(element, xi, eta);
            return side < 2 ? new(map.X1Eta, map.X2Eta) : new(map.X1Xi, map.X2Xi);
        }

        return GeometryOrder <= OrderResolvedBy(degree)
            ? Exact(along)
            : GaussLegendre
                .Nodes(GeometryOrder)
                .Zip(Projection.Shares(GeometryOrder, degree, along))
                .Aggregate(default(Point), (sum, node) => sum.Plus(Exact(node.First), node.Second));
    }

    internal bool IsAffine(int element) => Shape(element).IsAffine();

    internal FaceLink Link(int element, int side) => _links[4 * element + side];

    internal SideCurve Side(int element, int side) => new(_basis, _nodes, element, side);

    internal ElementShape Shape(int element)
    {
        int size = _basis.Count * _basis.Count;
        return new(_basis, _nodes.AsSpan(element * size, size));
    }

    /// <summary>
    /// The elements that hold the point, ascending: several on a side or a corner, none outside the domain.
    /// </summary>
    internal IReadOnlyList<MeshLocation> Locate(Point point)
    {
        List<MeshLocation> locations = [];
        foreach (int element in _elementBoxes.Value.Find(point))
        {
            if (Shape(element).Invert(point) is var (xi, eta))
            {
                locations.Add(new(element, xi, eta));
            }
        }

        return locations;
    }

    /// <summary>The same mesh with its geometry interpolated at another order, still without gaps.</summary>
    internal Mesh WithGeometryOrder(int order)
    {
        if (order == GeometryOrder)
        {
            return this;
        }

        var targets = LagrangeBasis.Lobatto(order).Nodes;
        int size = targets.Length * targets.Length;
        var nodes = new Point[ElementCount * size];
        for (int element = 0; element < ElementCount; element++)
        {
            Shape(element).Sample(targets, targets, nodes.AsSpan(element * size, size));
        }

        return new(order, nodes, _links, _names);
    }

    /// <summary>
    /// A SHA-256 hash in hexadecimal of the geometry, the numbering, the neighbours and the boundary names.
    /// </summary>
    internal string Fingerprint()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        string names = string.Join('\0', Patches.Select(CurveNames.Key));
        hash.AppendData(Encoding.UTF8.GetBytes(Invariant($"{ElementCount} {GeometryOrder} {names}")));
        Span<int> across = stackalloc int[4];
        for (int element = 0; element < ElementCount; element++)
        {
            for (int side = 0; side < 4; side++)
            {
                var link = Link(element, side);
                across[side] = link.IsBoundary ? ~link.Boundary : 4 * link.Element + link.Side;
            }

            hash.AppendData(MemoryMarshal.AsBytes(Shape(element).Nodes));
            hash.AppendData(MemoryMarshal.AsBytes(across));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private BoundingBox BoxAround(int element)
    {
        // A curved side bulges past its nodes.
        var shape = Shape(element);
        return BoundingBox
            .Around(shape.Nodes)
            .Widen((GeometryOrder > 1 ? 0.25 : 1e-9) * shape.Diameter + 10 * shape.Rounding);
    }
}
