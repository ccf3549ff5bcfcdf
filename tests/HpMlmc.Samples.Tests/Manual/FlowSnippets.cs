using HpMlmc.Flow;
using HpMlmc.Galerkin;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Samples.Tests;

/// <summary>The manual's examples of the flow solver.</summary>
public class FlowSnippets
{
    [Test]
    public void OneSolve()
    {
        using var scratch = new ScratchDirectory();
        string path = scratch["couette.vtu"];
        var gas = new Gas { Viscosity = 0.1 };
        var mesh = Mesh.Block(GridLines.Uniform(0, 2, 2), GridLines.Uniform(0, 1, 2), "left", "right", "floor", "lid")
            .WithPeriodic("left", "right");
        var problem = new FlowProblem
        {
            Gas = gas,
            InitialState = _ => gas.StateOf(density: 1, velocity1: 0, velocity2: 0, pressure: 1),
            Boundaries =
            {
                ["floor"] = BoundaryCondition.AdiabaticWall(),
                ["lid"] = BoundaryCondition.IsothermalWall(temperature: 1, velocity: _ => (0.5, 0)),
            },
        };
        var solution = new FlowSolver(new Discretization(mesh, degree: 3)).Solve(problem, new() { EndTime = 20 });
        Console.WriteLine($"Velocity at half height: {solution.At(new Point(1, 0.5)).Velocity1:F3}");
        Console.WriteLine($"Friction on the floor: {solution.ForceOn("floor").X1:F3}");
        solution.WriteVtu(path);

        Manual.ShowsOutput("flow-couette");
        Assert.That(solution.ForceOn("floor").X1, Is.EqualTo(0.1).Within(1e-4));
        var file = Meshio.Read(path);
        Assert.That(
            file.Fields["velocity"].Select(velocity => velocity[0]),
            Is.EqualTo(file.Points.Select(point => 0.5 * point[1])).Within(1e-4)
        );
    }

    [Test]
    public async Task Estimate()
    {
        var gas = new Gas();
        var inputs = new RandomInputs { { "speed", new Normal(1, 0.1) } };
        var square = Mesh.PeriodicBox(new(0, 0), new(1, 1), 2, 2);
        var solver = new FlowLevelSolver(
            FlowHierarchy.HP(square, degree: 2, levelCount: 4),
            y => new FlowProblem { InitialState = x => gas.StateOf(2 + double.SinPi(2 * x.X1), y["speed"], 0, 1) },
            new SolveOptions { EndTime = 0.5 }
        );
        var density = solver.Field("density", (_, state) => state.Density);
        var result = await Mlmc.EstimateAsync(inputs, solver, density, new() { Tolerance = 0.02 });
        Console.WriteLine(result);

        Manual.ShowsOutput("flow-wave");
        var field = result.Quantities[0];
        double amplitude = Math.Exp(-Math.Pow(0.1 * Math.PI, 2) / 2);
        Assert.That(result.Converged);
        Assert.That(
            field.Space.Norm([
                .. field.Means.Zip(field.Space.X1, (mean, x) => mean - 2 + amplitude * Math.Sin(2 * Math.PI * x)),
            ]),
            Is.LessThan(0.03)
        );
    }
}
