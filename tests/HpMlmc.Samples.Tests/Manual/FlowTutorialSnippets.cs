using HpMlmc.Flow;
using HpMlmc.Galerkin;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Samples.Tests;

/// <summary>The tutorial that goes from a Gmsh file to an uncertain flow.</summary>
public class FlowTutorialSnippets
{
    // Gmsh 4.8.4 made the mesh from the geometry beside it, with `gmsh -2 -bin`.
    [Test]
    public void MeshIsThatOfTheGeometryShown() =>
        Assert.That(Manual.Block("flow-tutorial-geometry"), Is.EqualTo(File.ReadAllText(Fixture("cylinder.geo"))));

    [Test]
    public async Task CylinderOfUncertainSpeedAndHeight()
    {
        using var scratch = new ScratchDirectory();
        string[] args = [scratch["cylinder.msh"]];
        File.Copy(Fixture("cylinder.msh"), args[0]);

        var mesh = Mesh.ReadGmsh(args[0]);
        Console.WriteLine(mesh);

        // The undisturbed gas has the density 1 and the speed of sound 1, so its velocity is the Mach number.
        FlowProblem Cylinder(double mach, double height)
        {
            var gas = new Gas { Viscosity = 0.015 };
            var freeStream = gas.StateOf(density: 1, velocity1: mach, velocity2: 0, pressure: 1 / 1.4);
            return new FlowProblem
            {
                Gas = gas,
                Deformation = x => new Point(x.X1, height * x.X2),
                InitialState = _ => freeStream,
                Boundaries =
                {
                    ["cylinder"] = BoundaryCondition.AdiabaticWall(),
                    ["far field"] = BoundaryCondition.FarField(freeStream),
                },
            };
        }

        var nominal = Cylinder(mach: 0.3, height: 1);
        var levels = FlowHierarchy.P(mesh, degree: 1, levelCount: 5).WithPrecision(FlowPrecision.Single);
        var steady = SolveOptions.Until(Settling.OfForce("cylinder", 2e-3));
        for (int level = 0; level < 4; level++)
        {
            var solution = new FlowSolver(levels[level]).Solve(nominal, steady);
            double coefficient = solution.CoefficientsOf("cylinder").Drag;
            Console.WriteLine($"Level {level}: drag {coefficient:F2}, settled: {solution.Settled}");
        }

        Manual.ShowsOutput("flow-tutorial-levels");

        var inputs = new RandomInputs
        {
            { "mach", new Normal(0.3, 0.01) },
            { "height", new ContinuousUniform(0.9, 1.1) },
        };
        var solver = new FlowLevelSolver(levels, y => Cylinder(y["mach"], y["height"]), steady)
        {
            Start = FlowStart.FromNominal(nominal),
        };
        var quantities = new Quantities<FlowSolution>
        {
            solver.Coefficient("drag", "cylinder", wall => wall.Drag),
            solver.Field("pressure", (gas, state) => gas.Pressure(state)),
        };
        var options = new MlmcOptions { Tolerance = 0.08, WarmUp = [10, 4, 2] };
        var result = await Mlmc.EstimateAsync(MlmcModel.Create(inputs, solver, quantities), options);

        var drag = result["drag"];
        Console.WriteLine($"Converged: {result.Converged}");
        Console.WriteLine($"Mean drag: {drag.Mean:F2} ± {drag.Error:F2}");
        Console.WriteLine($"Standard deviation: {drag.StandardDeviation:F1}");
        Console.WriteLine($"Samples on each level: {string.Join(", ", result.Levels.Select(level => level.Samples))}");
        solver.WriteVtu(Path.ChangeExtension(args[0], "vtu"), result);

        Manual.ShowsOutput("flow-tutorial-estimate");

        // The drag is nearly linear in both inputs, so its mean is close to the nominal drag on a fine level.
        double nominalDrag = new FlowSolver(levels[3]).Solve(nominal, steady).CoefficientsOf("cylinder").Drag;
        Assert.That(result.Converged);
        Assert.That(drag.Mean, Is.EqualTo(nominalDrag).Within(options.Tolerance.Value));
        Assert.That(File.ReadAllText(scratch["cylinder.vtu"]), Does.Contain("pressure deviation"));
    }

    private static string Fixture(string name) =>
        Repository.PathOf($"tests/HpMlmc.Samples.Tests/Fixtures/tutorial/{name}");
}
