namespace HpMlmc.Galerkin;

/// <summary>A point of the plane.</summary>
/// <param name="X1">The first coordinate.</param>
/// <param name="X2">The second coordinate.</param>
public readonly record struct Point(double X1, double X2)
{
    internal bool IsFinite => double.IsFinite(X1) && double.IsFinite(X2);

    /// <summary>The larger coordinate in magnitude, which sets the size of rounding errors.</summary>
    internal double Magnitude => Math.Max(Math.Abs(X1), Math.Abs(X2));

    /// <summary>The coordinates in brackets, the same in every culture.</summary>
    public override string ToString() => FormattableString.Invariant($"({X1:G10}, {X2:G10})");

    internal Point Plus(Point other, double times = 1) => new(X1 + times * other.X1, X2 + times * other.X2);

    internal Point Minus(Point other) => new(X1 - other.X1, X2 - other.X2);

    internal double Dot(Point other) => X1 * other.X1 + X2 * other.X2;

    internal double DistanceTo(Point other) => Math.Sqrt(Minus(other).Dot(Minus(other)));
}
