namespace HpMlmc.Galerkin.Tests;

[SetCulture("de-DE")]
public class MeshFaultTests
{
    private static readonly Mesh Square = MeshProbe.UnitSquare(2, 2);
    private static readonly Point[] Corners = [new(0, 0), new(1, 0), new(1, 1), new(0, 1)];

    private static IEnumerable<TestCaseData> Faults()
    {
        yield return Fault("crossed sides", () => Own(Corners, (0, 1, 3, 2)), "element 0 near (0.5, 0.5) is inverted");
        yield return Fault(
            "not convex",
            () => Own([.. Corners, new(0.3, 0.3)], (0, 1, 4, 3)),
            "inverted at (0.3, 0.3)"
        );
        yield return Fault("triangle", () => Own(Corners, (0, 1, 2, 2)), "two corners at (1, 1)");
        yield return Fault("no such vertex", () => Own(Corners, (0, 1, 2, 4)), "vertex 4");
        yield return Fault("not finite", () => Own([.. Corners, new(double.NaN, 1)], (0, 1, 4, 3)), "not finite");
        yield return Fault(
            "twice",
            () => Own(Corners, (0, 1, 2, 3), (1, 2, 3, 0)),
            "element 1 near (0.5, 0.5) overlaps the element 0"
        );
        yield return Fault(
            "folded",
            () => Own([.. Corners, new(0.5, 0.1), new(0.5, 0.9)], (0, 1, 2, 3), (1, 4, 5, 2)),
            "element 1 near (0.75, 0.5) is inverted"
        );
        yield return Fault("empty", () => Own(Corners), "not 0");
        yield return Fault(
            "no name",
            () => Mesh.FromQuadrilaterals(Corners, [(0, 1, 2, 3)], (_, _) => ""),
            "no boundary name for the side from (0, 1) to (0, 0)"
        );
        yield return Fault(
            "hanging node",
            () => Mesh.Join(MeshProbe.UnitSquare(1, 1), Moved(1, 0)),
            "hanging node at (1, 0.5)"
        );
        yield return Fault("overlapping blocks", () => Mesh.Join(Square, Moved(0.6, 0.6)), "overlaps");
        yield return Fault("same block twice", () => Mesh.Join(Square, Square), "overlaps");
        yield return Fault("gap between blocks", () => Mesh.Join(Square, Moved(1.001, 0)), "connect mesh 1");
        yield return Fault(
            "misspelt",
            () => Square.WithPeriodic("lfet", "right"),
            "no boundary 'lfet'. It has 'bottom', 'left', 'right', 'top'"
        );
        yield return Fault("no pair", () => Square.WithPeriodic("left", "top"), "no periodic pair");
        yield return Fault("own pair", () => Square.WithPeriodic("left", "left"), "its own");
        yield return Fault(
            "broken pair",
            () => Square.WithPeriodic("left", "right").Transform(p => new(p.X1, p.X2 * (1 + p.X1)), 1),
            "same shape"
        );
        yield return Fault(
            "folding map",
            () => MeshProbe.UnitSquare(4, 1).Transform(p => new(Math.Abs(p.X1 - 0.25), p.X2), 1),
            "element 0 near (0.125, 0.5) is inverted"
        );
        yield return Fault("huge refinement", () => Square.Refine(4000), "not 64000000");
        yield return Fault(
            "huge box",
            () => Mesh.PeriodicBox(new(0, 0), new(1, 1), 100_000, 100_000),
            "not 10000000000"
        );
        yield return Fault(
            "box inside out",
            () => Mesh.PeriodicBox(new(1, 0), new(0, 1), 1, 1),
            "to the right of (1, 0)"
        );
        yield return Fault("lines out of order", () => GridLines.At(0, 2, 1.5, 3), "1.5 follows 2");
        yield return Fault("lines apart", () => GridLines.At(0, 1).Then(GridLines.At(1.5, 2)), "start at 1.5");
        yield return Fault("first cell too large", () => GridLines.Geometric(0, 1, 3, 1.5), "size 1.5");
    }

    [TestCaseSource(nameof(Faults))]
    public void TheErrorNamesTheCauseAndThePlace(Func<object> build, string expected) =>
        Assert.That(() => build(), Throws.InstanceOf<ArgumentException>().With.Message.Contains(expected));

    [Test]
    public void SidesThatTouchWithoutSharingVerticesAreAThinWall()
    {
        var mesh = Own([.. Corners, .. Corners.Select(p => p with { X1 = p.X1 + 1 })], (0, 1, 2, 3), (4, 5, 6, 7));
        Assert.That(mesh.On("wall"), Has.Length.EqualTo(8));
    }

    private static TestCaseData Fault(string name, Func<object> build, string expected) =>
        new TestCaseData(build, expected).SetArgDisplayNames(name);

    private static Mesh Own(Point[] vertices, params (int, int, int, int)[] quadrilaterals) =>
        Mesh.FromQuadrilaterals(vertices, quadrilaterals, (_, _) => "wall");

    private static Mesh Moved(double x1, double x2) => Square.Transform(p => p.Plus(new(x1, x2)), 1);
}
