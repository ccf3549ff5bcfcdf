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
        Assert.That(AssertNested(mesh, fine).Select(nesting => nesting.Parent), Is.EqualTo(fine.Elements().Select(e => e / (factor * factor))));
        Assert.That(fine.Area(), Is.EqualTo(mesh.Area()).Within(1e-12));
    }

    [Test]
    public void OrientationDoesNotMatter() => AssertNested(Square, MeshProbe.UnitSquare(4, 2).Transform(p => new(1 - p.X2, p.X1), 2));

    [Test]
    public void RoundingInAFileDoesNotMatter() =>
        AssertNested(MeshProbe.Read("channel-v4"), Mesh.PeriodicBox(new(0, 0), new(3, 1), 6, 4));

    [Test]
    public void MeshesThatAreNotNestedAreRefusedWithTheReason()
    {
        AssertRefused(Square, MeshProbe.UnitSquare(3, 2), "element 1 near (0.5, 0.25) reaches beyond");
        AssertRefused(Square.Refine(), Square, "reaches beyond");
        AssertRefused(Square, Square.Transform(p => p with { X1 = p.X1 + 5 }, 1), "outside");
        AssertRefused(Square, Square.Transform(p => p with { X1 = p.X1 / 2 }, 1), "does not cover the coarse element 1");
        AssertRefused(MeshProbe.UnitSquare(1, 1), Square.Transform(p => p == new Point(0.5, 0.5) ? new(0.4, 0.4) : p, 1), "grid lines");
    }

    private static void AssertRefused(Mesh coarse, Mesh fine, string reason) =>
        Assert.That(() => MeshNesting.Find(coarse, fine), Throws.ArgumentException.With.Message.Contains(reason));

    private static Nesting[] AssertNested(Mesh coarse, Mesh fine)
    {
        var nestings = MeshNesting.Find(coarse, fine);
        foreach (var element in fine.Elements())
        {
            var (xi, eta) = nestings[element].ToParent(0.3, -0.8);
            Assert.That(coarse.Map(nestings[element].Parent, xi, eta).DistanceTo(fine.Map(element, 0.3, -0.8)), Is.LessThan(1e-11));
        }

        return nestings;
    }
}
