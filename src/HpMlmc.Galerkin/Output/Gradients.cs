namespace HpMlmc.Galerkin;

/// <summary>The gradients at one point. Each holds the derivatives by x₁ and by x₂.</summary>
/// <param name="Velocity1">∇v₁</param>
/// <param name="Velocity2">∇v₂</param>
/// <param name="Temperature">∇T</param>
/// <param name="Density">∇ρ</param>
public readonly record struct Gradients(Point Velocity1, Point Velocity2, Point Temperature, Point Density)
{
    /// <summary>∂v₂/∂x₁ − ∂v₁/∂x₂, which is twice the gas's counter-clockwise rate of turning.</summary>
    public double Vorticity => Velocity2.X1 - Velocity1.X2;

    /// <summary>∇·v, the rate at which the gas expands.</summary>
    public double Divergence => Velocity1.X1 + Velocity2.X2;

    /// <summary>From the derivatives of the four in turn by x₁, and by x₂.</summary>
    internal static Gradients Of(State byX1, State byX2) =>
        new(
            new(byX1.Density, byX2.Density),
            new(byX1.Momentum1, byX2.Momentum1),
            new(byX1.Momentum2, byX2.Momentum2),
            new(byX1.Energy, byX2.Energy)
        );
}
