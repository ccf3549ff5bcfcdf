namespace HpMlmc.Galerkin.Tests;

public class MeshNestingTests
{
    private static readonly Mesh Square = MeshProbe.UnitSquare(2, 2);

    [Test]
    public void BoxesThatWereBuiltApartAreNested()
    {
        var nestings = AssertNested(Square, MeshProbe.UnitSquare(4, 6));
        Assert.That(nestings[23].Parent, Is.EqualTo(3));
        Assert.That(nestings[23].ToParent(-1, -1), Is.EqualTo((0.0, 1.0 / 3)).Within(1e-14));
    }

    [Test]
    public void ARefinedCurvedMeshIsNested([Values(1, 2, 3)] int factor)
    {
        var mesh = MeshProbe.Read("hole-3-v4-binary");
        var fine = mesh.Refine(factor);
        fine.AssertWatertight();
        Assert.That(
            AssertNested(mesh, fine).Select(nesting => nesting.Parent),
            Is.EqualTo(fine.Elements().Select(e => e / (factor * factor)))
        );
        Assert.That(fine.Area(), Is.EqualTo(mesh.Area()).Within(1e-12));
    }

    [Test]
    public void OrientationDoesNotMatter() =>
        AssertNested(Square, MeshProbe.UnitSquare(4, 2).Transform(p => new(1 - p.X2, p.X1), 2));

    [Test]
    public void RoundingInAFileDoesNotMatter() =>
        AssertNested(MeshProbe.Read("channel-v4"), Mesh.PeriodicBox(new(0, 0), new(3, 1), 6, 4));

    [Test]
    public void MeshesThatAreNotNestedAreToldApart()
    {
        AssertNotNested(Square, MeshProbe.UnitSquare(3, 2));
        AssertNotNested(Square.Refine(), Square);
        AssertNotNested(Square, Square.Transform(p => p with { X1 = p.X1 + 5 }, 1));
        AssertNotNested(Square, Square.Transform(p => p with { X1 = p.X1 / 2 }, 1));
        AssertNotNested(
            MeshProbe.UnitSquare(1, 1),
            Square.Transform(p => p == new Point(0.5, 0.5) ? new(0.4, 0.4) : p, 1)
        );
    }

    [Test]
    public void APointBeyondACurvedWallIsPlacedOnIt()
    {
        var mesh = MeshProbe.Read("triangles-6");
        var outline = new MeshOutline(mesh);
        foreach (double angle in Enumerable.Range(0, 40).Select(step => 0.157 * step))
        {
            var onWall = new Point(Math.Cos(angle), Math.Sin(angle));
            var (element, xi, eta) = outline.Nearest(new(0.95 * onWall.X1, 0.95 * onWall.X2));
            Assert.That(mesh.Map(element, xi, eta).DistanceTo(onWall), Is.LessThan(1e-6));
        }
    }

    private static void AssertNotNested(Mesh coarse, Mesh fine) => Assert.That(MeshNesting.Find(coarse, fine), Is.Null);

    private static Nesting[] AssertNested(Mesh coarse, Mesh fine)
    {
        var nestings = MeshNesting.Find(coarse, fine);
        foreach (int element in fine.Elements())
        {
            var (xi, eta) = nestings[element].ToParent(0.3, -0.8);
            Assert.That(
                coarse.Map(nestings[element].Parent, xi, eta).DistanceTo(fine.Map(element, 0.3, -0.8)),
                Is.LessThan(1e-11)
            );
        }

        return nestings;
    }
}
