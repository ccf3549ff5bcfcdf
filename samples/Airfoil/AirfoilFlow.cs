using HpMlmc.Galerkin;

namespace Airfoil;

/// <summary>
/// Laminar flow around an airfoil of chord 1, in units of the free stream's density and speed of sound.
/// </summary>
internal static class AirfoilFlow
{
    public const double ReynoldsNumber = 5000;

    // Sutherland's constant of air over the temperature of the standard atmosphere.
    private const double SutherlandShare = 110.4 / 288.15;

    /// <param name="mach">The Mach number.</param>
    /// <param name="angle">The angle of attack in degrees.</param>
    /// <param name="thickness">The thickness over the chord.</param>
    public static FlowProblem Problem(double mach, double angle, double thickness)
    {
        var air = new Gas
        {
            GasConstant = 1 / 1.4,
            Viscosity = mach / ReynoldsNumber,
            Sutherland = new(1, SutherlandShare),
        };
        var (sin, cos) = double.SinCosPi(angle / 180);
        var freeStream = air.StateOf(1, mach * cos, mach * sin, air.GasConstant);
        return new()
        {
            Gas = air,

            // The airfoils of this family differ only by a factor in height.
            Deformation = point => new(point.X1, point.X2 * thickness / AirfoilMesh.Thickness),
            InitialState = _ => freeStream,
            Boundaries =
            {
                [AirfoilMesh.Wall] = BoundaryCondition.AdiabaticWall(),
                [AirfoilMesh.FarField] = BoundaryCondition.FarField(freeStream),
            },
        };
    }
}
