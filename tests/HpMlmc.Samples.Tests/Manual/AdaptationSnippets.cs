using HpMlmc.Flow;
using HpMlmc.Galerkin;

namespace HpMlmc.Samples.Tests;

/// <summary>The manual's example of adapted levels.</summary>
public class AdaptationSnippets
{
    [Test]
    public void SpotGetsTheNodes()
    {
        var gas = new Gas();
        FlowProblem Spot(double speed) =>
            new() { InitialState = x => gas.StateOf(1 + Math.Exp(-5 * (x.X1 * x.X1 + x.X2 * x.X2)), speed, 0, 1) };
        var box = Mesh.PeriodicBox(new(-4, -4), new(4, 4), 16, 16);
        var options = new SolveOptions { EndTime = 0.5 };
        var levels = FlowHierarchy.Adapted(new Discretization(box, degree: 2), pilots: [Spot(0.3), Spot(0.7)], options);
        var solver = new FlowLevelSolver(levels, y => Spot(y["speed"]), options);
        for (int level = 0; level < 3; level++)
        {
            Console.WriteLine($"{levels[level]}: {levels[level].Nodes.Count} nodes");
        }

        Manual.ShowsOutput("adapted-levels");
        Assert.That(solver.Hierarchy[2].Nodes, Has.Count.LessThan(new Discretization(box, 4).Nodes.Count));
    }
}
