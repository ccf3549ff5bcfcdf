using HpMlmc.Galerkin;

namespace HpMlmc.Samples.Tests;

/// <summary>The manual's example of a steady flow.</summary>
public class SteadySnippets
{
    [Test]
    public void CylinderHasItsKnownDrag()
    {
        // A cylinder of diameter 1 at Mach 0.2 and a Reynolds number of 20. A rectangle is bent into a ring around it.
        var radii = GridLines.Geometric(0.5, 20, 6, firstSize: 0.3);
        var mesh = Mesh.Block(radii, GridLines.Uniform(0, 2, 8), "wall", "far", "from", "to")
            .WithPeriodic("from", "to")
            .Transform(polar => new(polar.X1 * double.CosPi(polar.X2), polar.X1 * double.SinPi(polar.X2)), order: 4);
        var gas = new Gas { Viscosity = 0.01 };
        var freeStream = gas.StateOf(density: 1, velocity1: 0.2, velocity2: 0, pressure: 1 / 1.4);
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = _ => freeStream,
            Boundaries =
            {
                ["wall"] = BoundaryCondition.AdiabaticWall(),
                ["far"] = BoundaryCondition.FarField(freeStream),
            },
        };
        var steady = SolveOptions.Until(Settling.OfForce("wall", 1e-3));
        var solution = new FlowSolver(new Discretization(mesh, degree: 3)).Solve(problem, steady);
        Console.WriteLine($"Settled: {solution.Settled}, drag coefficient: {solution.CoefficientsOf("wall").Drag:F2}");

        Manual.ShowsOutput("steady-cylinder");

        // An incompressible flow has 2.05 (Dennis and Chang, 1970). The Mach number and the far field add a little.
        Assert.That(solution.Settled);
        Assert.That(solution.CoefficientsOf("wall").Drag, Is.EqualTo(2.05).Within(6).Percent);
    }
}
