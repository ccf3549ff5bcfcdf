using HpMlmc.Flow;
using HpMlmc.Galerkin;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Samples.Tests;

/// <summary>The manual's examples of steady flow.</summary>
public class SteadySnippets
{
    [Test]
    public async Task CylinderHasItsKnownDrag()
    {
        // A cylinder of diameter 1 at Mach 0.2 and Re = 20, in a far field of radius 20.
        var radii = GridLines.Geometric(0.5, 20, 6, firstSize: 0.3);
        var mesh = Mesh.Block(radii, GridLines.Uniform(0, 2, 8), "wall", "far", "from", "to")
            .WithPeriodic("from", "to")
            .Transform(polar => new(polar.X1 * double.CosPi(polar.X2), polar.X1 * double.SinPi(polar.X2)), order: 4);
        FlowProblem Cylinder(double speed)
        {
            var gas = new Gas { Viscosity = 0.01 };
            var freeStream = gas.StateOf(density: 1, speed, 0, pressure: 1 / 1.4);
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

        var steady = SolveOptions.Until(Settling.OfForce("wall", 1e-3));
        var solution = new FlowSolver(new Discretization(mesh, degree: 3)).Solve(Cylinder(0.2), steady);
        Console.WriteLine($"settled: {solution.Settled}, drag: {solution.CoefficientsOf("wall").Drag}");

        var inputs = new RandomInputs { { "speed", new Normal(0.2, 0.005) } };
        var levels = FlowHierarchy.P(mesh, degree: 1, levelCount: 4);
        var solver = new FlowLevelSolver(levels, y => Cylinder(y["speed"]), steady)
        {
            Start = FlowStart.FromNominal(Cylinder(0.2)),
        };
        var quantities = new Quantities<FlowSolution>
        {
            solver.Coefficient("drag", "wall", wall => wall.Drag),
            solver.WallPressure("pressure", "wall"),
        };
        var model = MlmcModel.Create(inputs, solver, quantities);
        var result = await Mlmc.EstimateAsync(model, new() { PilotSamples = [8, 3, 2] });

        // An incompressible flow has 2.05 (Dennis and Chang, 1970). The Mach number and the far field add a little.
        Assert.That(solution.Settled);
        Assert.That(solution.CoefficientsOf("wall").Drag, Is.EqualTo(2.05).Within(6).Percent);
        Assert.That(result["drag"].Mean, Is.EqualTo(solution.CoefficientsOf("wall").Drag).Within(2).Percent);
    }
}
