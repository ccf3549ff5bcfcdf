using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin;

/// <summary>
/// The conserved variables per unit volume. <see cref="Gas"/> converts to and from pressure and temperature.
/// </summary>
/// <param name="Density">The density ρ.</param>
/// <param name="Momentum1">The momentum ρv₁.</param>
/// <param name="Momentum2">The momentum ρv₂.</param>
/// <param name="Energy">The total energy: internal plus kinetic.</param>
public readonly record struct State(double Density, double Momentum1, double Momentum2, double Energy)
{
    /// <summary>The velocity v₁.</summary>
    public double Velocity1 => Momentum1 / Density;

    /// <summary>The velocity v₂.</summary>
    public double Velocity2 => Momentum2 / Density;

    /// <summary>Adds component by component.</summary>
    public static State operator +(State a, State b) =>
        new(a.Density + b.Density, a.Momentum1 + b.Momentum1, a.Momentum2 + b.Momentum2, a.Energy + b.Energy);

    /// <summary>Subtracts component by component.</summary>
    public static State operator -(State a, State b) =>
        new(a.Density - b.Density, a.Momentum1 - b.Momentum1, a.Momentum2 - b.Momentum2, a.Energy - b.Energy);

    /// <summary>Scales every component.</summary>
    public static State operator *(double factor, State a) =>
        new(factor * a.Density, factor * a.Momentum1, factor * a.Momentum2, factor * a.Energy);

    /// <summary>The four components, the same in every culture.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"(density {Density:G8}, momentum ({Momentum1:G8}, {Momentum2:G8}), energy {Energy:G8})"
        );

    /// <summary>Multiplies component by component.</summary>
    internal State Times(State other) =>
        new(Density * other.Density, Momentum1 * other.Momentum1, Momentum2 * other.Momentum2, Energy * other.Energy);

    /// <summary>Reads four components that lie <paramref name="stride"/> numbers apart.</summary>
    internal static State Read(Numbers first, int stride) =>
        new(first[0], first[stride], first[2 * stride], first[3 * stride]);

    internal void Write(Numbers first, int stride) =>
        (first[0], first[stride], first[2 * stride], first[3 * stride]) = (Density, Momentum1, Momentum2, Energy);
}
