namespace HpMlmc.Galerkin.Tests;

public class GmshTriangleTests
{
    // With eight sides on the circle, the bounds are those of interpolating an arc of 45° at that order.
    [TestCase("triangles-1", 1, 8e-2)]
    [TestCase("mixed-2", 2, 8e-4)]
    [TestCase("triangles-3", 3, 2e-4)]
    [TestCase("triangles-4-incomplete", 4, 2e-6)]
    [TestCase("triangles-6", 6, 2e-8)]
    public void SplitCellsKeepTheirCurvedSides(string fixture, int order, double bound)
    {
        var mesh = MeshProbe.Read(fixture);
        mesh.AssertWatertight();
        Assert.That(mesh.GeometryOrder, Is.EqualTo(order));
        Assert.That(mesh.BoundaryNames, Is.EqualTo(new[] { "far field", "hole" }));
        Assert.That(mesh.On("hole", 0.6).Select(p => p.DistanceTo(default)), Has.Exactly(16).EqualTo(1).Within(bound));
        Assert.That(mesh.Area(), Is.EqualTo(16 - Math.PI).Within(2 * Math.PI * bound));
        Assert.That(Flows.DriftOfUniformFlow(mesh), Is.LessThan(1e-11));
    }

    // Gmsh spreads the nodes of a straight triangle evenly, so a node out of order would show. Eight touch the circle.
    [Test]
    public void InnerNodesAreInTheirPlaces([Values("3", "4-incomplete", "6")] string order)
    {
        var (mesh, straight) = (MeshProbe.Read($"triangles-{order}"), MeshProbe.Read("triangles-1"));
        var distances = mesh.Elements().Select(e => mesh.Map(e, 0.3, -0.4).DistanceTo(straight.Map(e, 0.3, -0.4)));
        Assert.That(distances.Count(distance => distance > 1e-9), Is.EqualTo(3 * 8));
    }

    [TestCase("2 0 2 5 3")]
    [TestCase("2 0 3 5 2")]
    [TestCase("3 0 2 5 3 3")]
    [TestCase("3 0 2 5 3 2")]
    public void ATriangleBecomesThreeAndItsNeighbourFour(string triangle)
    {
        var mesh = GmshText.Parse(
            GmshText.With(["1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0", "5 4 0.5 0"], ["1 3 0 1 2 3 4", $"2 {triangle}"])
        );
        mesh.AssertWatertight();
        Assert.That(mesh.ElementCount, Is.EqualTo(7));
        Assert.That(mesh.Area(), Is.EqualTo(2.5).Within(1e-14));
        Assert.That(mesh.On("boundary"), Has.Length.EqualTo(10));
        Assert.That(mesh.Locate(new(2, 0.5)), Has.Count.EqualTo(3), "The pieces meet at the centroid.");
        Assert.That(
            Enumerable.Range(0, 4).Select(e => mesh.Jacobian(e, 0, 0)),
            Is.All.EqualTo(new Jacobian(0.25, 0, 0, 0.25))
        );
    }
}
