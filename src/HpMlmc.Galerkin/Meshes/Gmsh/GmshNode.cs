namespace HpMlmc.Galerkin;

/// <summary>A node as a file has it, in space.</summary>
internal readonly record struct GmshNode(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(Dot(this));

    public double this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    /// <summary>The two coordinates that are left without the one along an axis.</summary>
    public Point Without(int axis) => new(axis == 0 ? Y : X, axis == 2 ? Y : Z);

    public GmshNode Minus(GmshNode other) => new(X - other.X, Y - other.Y, Z - other.Z);

    public double Dot(GmshNode other) => X * other.X + Y * other.Y + Z * other.Z;

    public GmshNode Cross(GmshNode other) =>
        new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    public override string ToString() => FormattableString.Invariant($"({X:G10}, {Y:G10}, {Z:G10})");
}
