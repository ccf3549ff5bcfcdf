using HpMlmc.Flow;
using HpMlmc.Galerkin;

namespace HpMlmc.Samples.Tests;

/// <summary>The manual's examples of meshes.</summary>
public class MeshSnippets
{
    [Test]
    public void ReadAndSolve()
    {
        string path = Fixture("triangles-3");
        var mesh = Mesh.ReadGmsh(path);
        Console.WriteLine(mesh);
        var stream = new Gas().StateOf(density: 1, velocity1: 0.2, velocity2: 0, pressure: 1);
        var problem = new FlowProblem
        {
            InitialState = _ => stream,
            Boundaries = { ["far field"] = BoundaryCondition.FarField(stream), ["hole"] = BoundaryCondition.SlipWall },
        };
        var solution = new FlowSolver(new Discretization(mesh, degree: 3)).Solve(problem, new() { EndTime = 0.1 });
        Console.WriteLine($"Force along the stream: {solution.ForceOn("hole").X1:F2}");

        Manual.ShowsOutput("meshes-hole");

        // By linear acoustics, a cylinder that is started suddenly feels π·ρ·c·v·r·(1 − c·t / 2r) at first.
        double sound = Math.Sqrt(1.4);
        double expected = Math.PI * sound * 0.2 * (1 - sound * 0.05);
        Assert.That(solution.ForceOn("hole").X1, Is.EqualTo(expected).Within(2).Percent);
    }

    [Test]
    public void AFileForEachLevel()
    {
        string[] files = [Fixture("hole-2-v4"), Fixture("triangles-3")];
        var hierarchy = new FlowHierarchy(files.Length, level => new(Mesh.ReadGmsh(files[level]), degree: 2));

        Assert.That(hierarchy[1].Weights.Sum(), Is.EqualTo(hierarchy[0].Weights.Sum()).Within(5e-3));
    }

    private static string Fixture(string name) =>
        Repository.PathOf($"tests/HpMlmc.Galerkin.Tests/Fixtures/Gmsh/{name}.msh");
}
