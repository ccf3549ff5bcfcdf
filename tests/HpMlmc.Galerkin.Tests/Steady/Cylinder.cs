namespace HpMlmc.Galerkin.Tests;

/// <summary>A cylinder of diameter 1 at Mach 0.2, with a far field at 40 diameters.</summary>
internal static class Cylinder
{
    public static Mesh Mesh(int rings, int sectors) =>
        Galerkin
            .Mesh.Block(Radii(rings), GridLines.Uniform(0, 2, sectors), "wall", "far", "from", "to")
            .WithPeriodic("from", "to")
            .Transform(polar => new(polar.X1 * double.CosPi(polar.X2), polar.X1 * double.SinPi(polar.X2)), order: 4);

    private static GridLines Radii(int rings) =>
        GridLines.At(Enumerable.Range(0, rings + 1).Select(ring => 0.5 * Math.Pow(80, (double)ring / rings)));

    public static FlowProblem Problem(double reynolds, double angle = 0)
    {
        var gas = new Gas { Viscosity = 1 / reynolds };
        var freeStream = gas.StateOf(1, Math.Cos(angle), Math.Sin(angle), 1 / (1.4 * 0.2 * 0.2));
        return new()
        {
            Gas = gas,
            InitialState = _ => freeStream,
            Boundaries =
            {
                ["wall"] = BoundaryCondition.AdiabaticWall(),
                ["far"] = BoundaryCondition.FarField(freeStream),
            },
        };
    }
}
