namespace HpMlmc.Galerkin;

/// <summary>A closed rectangle along the axes.</summary>
internal readonly record struct BoundingBox(Point Lower, Point Upper)
{
    public Point Extent => Upper.Minus(Lower);

    public static BoundingBox Around(params ReadOnlySpan<Point> points)
    {
        var box = new BoundingBox(points[0], points[0]);
        foreach (var point in points)
        {
            box = box.Union(new(point, point));
        }

        return box;
    }

    public BoundingBox Union(BoundingBox other) =>
        new(
            new(Math.Min(Lower.X1, other.Lower.X1), Math.Min(Lower.X2, other.Lower.X2)),
            new(Math.Max(Upper.X1, other.Upper.X1), Math.Max(Upper.X2, other.Upper.X2))
        );

    public BoundingBox Widen(double margin) => new(Lower.Minus(new(margin, margin)), Upper.Plus(new(margin, margin)));

    public double DistanceTo(Point point) =>
        point.DistanceTo(new(Math.Clamp(point.X1, Lower.X1, Upper.X1), Math.Clamp(point.X2, Lower.X2, Upper.X2)));

    public bool Contains(Point point) =>
        point.X1 >= Lower.X1 && point.X1 <= Upper.X1 && point.X2 >= Lower.X2 && point.X2 <= Upper.X2;
}
