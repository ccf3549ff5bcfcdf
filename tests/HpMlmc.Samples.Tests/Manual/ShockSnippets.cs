using HpMlmc.Flow;
using HpMlmc.Galerkin;

namespace HpMlmc.Samples.Tests;

/// <summary>The manual's examples of shock capturing.</summary>
public class ShockSnippets
{
    [Test]
    public void TubeHasItsPlateauAndAStoredRunTellsTheMethodsApart()
    {
        var gas = new Gas();
        var tube = Mesh.Block(GridLines.Uniform(0, 1, 100), GridLines.Uniform(0, 1, 1), "wall");
        var problem = new FlowProblem
        {
            InitialState = x => x.X1 < 0.5 ? gas.StateOf(1, 0, 0, 1) : gas.StateOf(0.125, 0, 0, 0.1),
            Boundaries = { ["wall"] = BoundaryCondition.SlipWall },
        };
        var discretization = new Discretization(tube, degree: 3) { ShockCapturing = new() { KeepsContacts = true } };
        var solution = new FlowSolver(discretization).Solve(problem, new() { EndTime = 0.2 });
        Console.WriteLine($"Density behind the shock: {solution.At(new Point(0.77, 0.5)).Density:F2}");
        Manual.ShowsOutput("shocks-tube");

        var levels = FlowHierarchy.H(tube, degree: 3, levelCount: 3).WithShockCapturing(new() { KeepsContacts = true });

        string Fingerprint(FlowHierarchy hierarchy) =>
            new FlowLevelSolver(hierarchy, _ => problem, new() { EndTime = 0.2 }).Describe(0).Fingerprint;

        Assert.That(solution.At(new(0.77, 0.5)).Density, Is.EqualTo(0.26557).Within(1e-3));
        Assert.That(Fingerprint(levels), Is.Not.EqualTo(Fingerprint(FlowHierarchy.H(tube, 3, 3))));
    }
}
