namespace HpMlmc.Galerkin;

/// <summary>A force per unit depth.</summary>
/// <param name="X1">The component along x₁.</param>
/// <param name="X2">The component along x₂.</param>
public readonly record struct Force(double X1, double X2)
{
    /// <summary>The components in brackets, the same in every culture.</summary>
    public override string ToString() => FormattableString.Invariant($"({X1:G10}, {X2:G10})");

    internal static Force Sum(Force a, Force b) => new(a.X1 + b.X1, a.X2 + b.X2);
}
