using HpMlmc.Galerkin;
using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;

namespace ShockTube;

/// <summary>Sod's shock tube on (0, 1), of unit height, and its exact density at the end time.</summary>
internal static class SodProblem
{
    public const double EndTime = 0.2;

    // The gas on the left has density 1 and pressure 1.
    private const double Kappa = 1.4,
        RightDensity = 0.125,
        RightPressure = 0.1;

    private static readonly Gas Air = new() { HeatCapacityRatio = Kappa };
    private static readonly double LeftSound = Math.Sqrt(Kappa);

    // Between the rarefaction and the shock, both must have given the gas one pressure and one velocity.
    private static readonly double Pressure = Brent.FindRoot(
        p => SpeedAfterRarefaction(p) - SpeedAfterShock(p),
        RightPressure,
        1,
        accuracy: 1e-14
    );

    private static readonly double Speed = SpeedAfterShock(Pressure);
    private static readonly double ShockSpeed = (Pressure - RightPressure) / (RightDensity * Speed);
    private static readonly double TailSpeed = (Kappa + 1) / 2 * Speed - LeftSound;

    /// <summary>One row of elements. Its long sides are periodic, which costs less than walls.</summary>
    public static Mesh Tube(int elements) =>
        Mesh.Block(GridLines.Uniform(0, 1, elements), GridLines.Uniform(0, 1, 1), "wall", "wall", "bottom", "top")
            .WithPeriodic("bottom", "top");

    public static FlowProblem Problem(double diaphragm) =>
        new()
        {
            Gas = Air,
            InitialState = x =>
                x.X1 < diaphragm ? Air.StateOf(1, 0, 0, 1) : Air.StateOf(RightDensity, 0, 0, RightPressure),
            Boundaries = { ["wall"] = BoundaryCondition.SlipWall },
        };

    /// <summary>The density at a distance from the diaphragm.</summary>
    public static double Density(double distance) =>
        (distance / EndTime) switch
        {
            var speed when speed < Speed => Math.Pow(SoundInFan(speed), 2 / (Kappa - 1)),
            var speed when speed < ShockSpeed => RightDensity * ShockSpeed / (ShockSpeed - Speed),
            _ => RightDensity,
        };

    /// <summary>The mean of the density at x, over diaphragms that are spread evenly between two places.</summary>
    public static double MeanDensity(double x, double from, double to)
    {
        // The density is a constant or a polynomial between the waves, so Gauss's rule is exact on each piece.
        double[] waves = [-LeftSound, TailSpeed, Speed, ShockSpeed];
        double[] ends = [x - to, .. waves.Select(speed => Math.Clamp(speed * EndTime, x - to, x - from)), x - from];
        return ends.Zip(ends[1..], (a, b) => GaussLegendreRule.Integrate(Density, a, b, order: 3)).Sum() / (to - from);
    }

    // Over that on the left. It is constant on either side of the fan.
    private static double SoundInFan(double speed) =>
        (2 - (Kappa - 1) * Math.Clamp(speed, -LeftSound, TailSpeed) / LeftSound) / (Kappa + 1);

    private static double SpeedAfterRarefaction(double pressure) =>
        2 * LeftSound / (Kappa - 1) * (1 - Math.Pow(pressure, (Kappa - 1) / (2 * Kappa)));

    private static double SpeedAfterShock(double pressure) =>
        (pressure - RightPressure)
        * Math.Sqrt(2 / (RightDensity * ((Kappa + 1) * pressure + (Kappa - 1) * RightPressure)));
}
