using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Physics;

/// <summary>A vector of the plane in each lane.</summary>
internal sealed record Vector(Lanes X1, Lanes X2)
{
    /// <summary>This vector, a quarter turn counter-clockwise.</summary>
    public Vector Turned => new(-X2, X1);

    public static Vector operator +(Vector a, Vector b) => new(a.X1 + b.X1, a.X2 + b.X2);

    public static Vector operator -(Vector a, Vector b) => new(a.X1 - b.X1, a.X2 - b.X2);

    public static Vector operator *(Lanes factor, Vector a) => new(factor * a.X1, factor * a.X2);

    public Lanes Dot(Vector other) => X1 * other.X1 + X2 * other.X2;
}
