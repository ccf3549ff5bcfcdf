namespace HpMlmc.Galerkin;

/// <summary>One side of an element as a curve over [-1, 1], run through with the element on its left.</summary>
internal readonly struct SideCurve(LagrangeBasis basis, Point[] nodes, int element, int side)
{
    /// <summary>
    /// Points closer than this share of a side's length count as the same, which forgives coordinates rounded in a
    /// file.
    /// </summary>
    private const double RelativeTolerance = 1e-6;

    public Point Start => Node(0);

    public Point End => Node(basis.Count - 1);

    public Point Middle => At(0);

    public double Tolerance => RelativeTolerance * Start.DistanceTo(End) + 1e-14 * Start.Magnitude;

    public BoundingBox Bounds => BoundingBox.Around(Start, Middle, End).Widen(0.25 * Start.DistanceTo(End));

    public Point At(double along)
    {
        Span<double> weights = stackalloc double[basis.Count];
        basis.Evaluate(along, weights);
        return Combine(weights);
    }

    /// <summary>Whether the other side, moved by the shift, is this one seen from its other face.</summary>
    public bool Faces(SideCurve other, Point shift, double slack = 0)
    {
        double tolerance = Tolerance + 1e-14 * shift.Magnitude + slack;
        for (int i = 0; i < basis.Count; i++)
        {
            if (Node(i).Minus(other.Node(basis.Count - 1 - i).Plus(shift)).Magnitude > tolerance)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the point lies on the curve and is neither of its ends.</summary>
    public bool PassesThrough(Point point) =>
        Math.Min(point.DistanceTo(Start), point.DistanceTo(End)) > 2 * Tolerance && Holds(point);

    public bool Holds(Point point) => DistanceTo(point) <= Tolerance;

    public double DistanceTo(Point point) => At(Project(point)).DistanceTo(point);

    /// <summary>The coordinate of the curve's point that is nearest to a point.</summary>
    public double Project(Point point)
    {
        Span<double> weights = stackalloc double[basis.Count];
        double along = 0.0;
        for (int iteration = 0; iteration < 2 * basis.Count; iteration++)
        {
            basis.Differentiate(along, weights);
            var (tangent, offset) = (Combine(weights), point.Minus(At(along)));
            along = Math.Clamp(along + offset.Dot(tangent) / tangent.Dot(tangent), -1, 1);
        }

        return along;
    }

    public override string ToString() => $"from {Start} to {End}";

    /// <summary>
    /// The index in an element of the i-th node of a side, counter-clockwise, with <paramref name="count"/> nodes a
    /// side.
    /// </summary>
    public static int NodeIndex(int side, int i, int count) =>
        FaceLink.IndexOnSide(side, FaceLink.RunsCounterClockwise(side) ? i : count - 1 - i, count);

    private Point Node(int i) => nodes[element * basis.Count * basis.Count + NodeIndex(side, i, basis.Count)];

    private Point Combine(ReadOnlySpan<double> weights)
    {
        Point sum = default;
        for (int i = 0; i < weights.Length; i++)
        {
            sum = sum.Plus(Node(i), weights[i]);
        }

        return sum;
    }
}
