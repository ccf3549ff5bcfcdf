using System.Runtime.CompilerServices;

namespace HpMlmc.Galerkin;

/// <summary>The laminar boundary layer above a flat plate along x₂ = 0, in a free stream along x₁.</summary>
public sealed class BlasiusLayer
{
    /// <summary>The conventional η of the thickness δ₉₉. The velocity there is 99.15% of the free stream's.</summary>
    private const double EdgeEta = 5;

    private readonly double _kinematicViscosity;
    private readonly double _speed;

    /// <summary>The layer that starts at a given place.</summary>
    /// <param name="origin">The x₁ of the plate's leading edge.</param>
    /// <param name="kinematicViscosity">ν = μ/ρ.</param>
    /// <param name="speed">The free stream's speed U.</param>
    public BlasiusLayer(double origin, double kinematicViscosity, double speed)
    {
        _kinematicViscosity = Positive(kinematicViscosity);
        _speed = Positive(speed);
        Origin = Require.Finite(origin, nameof(origin));
    }

    /// <summary>The x₁ of the plate's leading edge.</summary>
    public double Origin { get; }

    /// <summary>The layer that has a given thickness at a given place.</summary>
    /// <param name="thickness">δ₉₉, taken as the height at which η = x₂·√(U/(ν·(x₁ - origin))) is 5.</param>
    /// <param name="at">The x₁ at which the layer has that thickness.</param>
    /// <param name="kinematicViscosity">ν = μ/ρ.</param>
    /// <param name="speed">The free stream's speed U.</param>
    public static BlasiusLayer WithThickness(double thickness, double at, double kinematicViscosity, double speed) =>
        new(
            at - Positive(speed) / Positive(kinematicViscosity) * Math.Pow(Positive(thickness) / EdgeEta, 2),
            kinematicViscosity,
            speed
        );

    /// <summary>
    /// Both velocity components. They are zero on and below x₂ = 0, and above it the free stream's ahead of the leading
    /// edge. A coordinate that is NaN gives NaN.
    /// </summary>
    public (double V1, double V2) Velocity(Point point)
    {
        if (double.IsNaN(point.X1) || double.IsNaN(point.X2))
        {
            return (double.NaN, double.NaN);
        }

        if (point.X2 <= 0 || point.X1 <= Origin)
        {
            return (point.X2 <= 0 ? 0 : _speed, 0);
        }

        double scale = Math.Sqrt(_kinematicViscosity * (point.X1 - Origin) / _speed);
        double eta = point.X2 / scale;
        var (f, slope) = BlasiusFunction.At(eta);
        return (_speed * slope, _kinematicViscosity / (2 * scale) * (eta * slope - f));
    }

    private static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Require.Above(0, value, name);
}
