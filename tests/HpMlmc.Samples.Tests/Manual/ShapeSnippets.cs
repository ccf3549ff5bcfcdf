using HpMlmc.Flow;
using HpMlmc.Galerkin;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Samples.Tests;

/// <summary>The manual's example of an uncertain shape.</summary>
public class ShapeSnippets
{
    [Test]
    public async Task CouetteFlowWithAnUncertainGapMeetsItsClosedForm()
    {
        var gas = new Gas { Viscosity = 0.1 };
        var inputs = new RandomInputs { { "gap", new ContinuousUniform(0.8, 1.2) } };
        var mesh = Mesh.Block(GridLines.Uniform(0, 1, 1), GridLines.Uniform(0, 1, 2), "left", "right", "floor", "lid")
            .WithPeriodic("left", "right");
        var solver = new FlowLevelSolver(
            FlowHierarchy.H(mesh, degree: 1, levelCount: 4),
            y => new FlowProblem
            {
                Gas = gas,
                Deformation = x => new Point(x.X1, y["gap"] * x.X2),
                InitialState = _ => gas.StateOf(1, 0, 0, 1),
                Boundaries =
                {
                    ["floor"] = BoundaryCondition.IsothermalWall(1),
                    ["lid"] = BoundaryCondition.IsothermalWall(1, velocity: _ => (0.5, 0)),
                },
            },
            new SolveOptions { EndTime = 15 }
        )
        {
            // A wider gap takes longer to come to its final flow.
            OptionsFor = (level, y) => new SolveOptions { EndTime = 15 * y["gap"] * y["gap"] },
        };
        var friction = Quantity.Scalar("friction", (FlowSolution solution) => solution.ForceOn("floor").X1);
        var result = await Mlmc.EstimateAsync(inputs, solver, friction, new() { Tolerance = 1e-3 });
        Console.WriteLine($"Mean friction: {result["friction"].Mean:F4} ± {result["friction"].Error:F4}");

        Manual.ShowsOutput("flow-gap");

        // The friction is μ·V/gap.
        Assert.That(result.Converged, result.ToString);
        Assert.That(result.Quantities[0].Mean, Is.EqualTo(0.05 * Math.Log(1.2 / 0.8) / 0.4).Within(2e-3));
    }
}
