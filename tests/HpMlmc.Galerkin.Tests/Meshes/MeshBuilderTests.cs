namespace HpMlmc.Galerkin.Tests;

public class MeshBuilderTests
{
    [TestCase(1, 1)]
    [TestCase(2, 1)]
    [TestCase(3, 4)]
    public void PeriodicBoxWrapsAround(int columns, int rows)
    {
        var mesh = Mesh.PeriodicBox(new(-1, 0), new(2, 2), columns, rows);
        mesh.AssertWatertight(3, 2);
        Assert.That(mesh.BoundaryNames, Is.Empty);
        Assert.That(mesh.Area(), Is.EqualTo(6).Within(1e-14));
        Assert.That(mesh.Map(columns - 1, 1, -1), Is.EqualTo(new Point(2, 0)));
        Assert.That(mesh.Link(0, 0), Is.EqualTo(new FaceLink(columns - 1, 1, false, -1)));
    }

    [TestCase(0, 15, 1, new double[] { 0, 1, 3, 7, 15 })]
    [TestCase(0, -15, 1, new double[] { -15, -7, -3, -1, 0 })]
    [TestCase(0, 15, 8, new double[] { 0, 8, 12, 14, 15 })]
    [TestCase(1, 5, 1, new double[] { 1, 2, 3, 4, 5 })]
    public void GeometricLinesFillTheRange(double from, double to, double firstSize, double[] expected) =>
        Assert.That(GridLines.Geometric(from, to, 4, firstSize).Positions, Is.EqualTo(expected).Within(1e-13));

    [TestCase(279, 8, 6, 5, 8, 11)]
    [TestCase(1987, 28, 14, 10, 17, 29)]
    public void BlocksJoinIntoTheOpenCavity(
        int elements,
        int columns,
        int rows,
        int upstream,
        int downstream,
        int above
    )
    {
        double width = 2.0 / columns;
        var opening = GridLines.Uniform(0, 2, columns);
        var along = GridLines
            .Geometric(0, -3, upstream, width)
            .Then(opening)
            .Then(GridLines.Geometric(2, 10, downstream, width));
        var mesh = Mesh.Join(
            Mesh.Block(along, GridLines.Geometric(0, 8.5, above, width / 2), "inflow", "outflow", "wall", "outflow"),
            Mesh.Block(opening, GridLines.Geometric(0, -1, rows, width / 2), "wall", "wall", "wall", "opening")
        );

        mesh.AssertWatertight();
        Assert.That(mesh.ElementCount, Is.EqualTo(elements));
        Assert.That(mesh.Area(), Is.EqualTo(13 * 8.5 + 2).Within(1e-11));
        Assert.That(mesh.BoundaryNames, Is.EqualTo(new[] { "inflow", "outflow", "wall" }));
        Assert.That(mesh.On("wall"), Has.Length.EqualTo(upstream + downstream + columns + 2 * rows));
        Assert.That(mesh.Locate(new(1.57, 0)), Has.Count.EqualTo(2));
        Assert.That(mesh.Elements().All(mesh.Refine(3).IsAffine));
    }

    [Test]
    public void QuadrilateralsMayStartAtAnyCornerAndRunEitherWay([Range(0, 3)] int turns, [Values] bool reversed)
    {
        Point[] vertices = [new(0, 0), new(1, 0), new(2.5, 0), new(0, 1), new(1.2, 1), new(2, 1)];
        int[] ring = reversed ? [1, 4, 5, 2] : [1, 2, 5, 4];
        var second = (ring[turns], ring[(turns + 1) % 4], ring[(turns + 2) % 4], ring[(turns + 3) % 4]);
        var mesh = Mesh.FromQuadrilaterals(vertices, [(0, 1, 4, 3), second], (a, b) =>
            a.X2 + b.X2 == 0 ? "floor" : "rest"
        );

        mesh.AssertWatertight();
        mesh.Refine(3).AssertWatertight();
        Assert.That(mesh.Link(0, 1).Element, Is.EqualTo(1));
        Assert.That(mesh.Area(), Is.EqualTo(2.25).Within(1e-14));
        Assert.That(mesh.On("floor").Select(point => point.X1), Is.EqualTo(new[] { 0.5, 1.75 }));
        Assert.That(mesh.Elements().Any(mesh.IsAffine), Is.False);
    }

    [Test]
    public void NamedBoundariesBecomePeriodic()
    {
        var mesh = MeshProbe.UnitSquare(3, 2).WithPeriodic("right", "left").WithPeriodic("bottom", "top");
        Assert.That(mesh.Fingerprint(), Is.EqualTo(Mesh.PeriodicBox(new(0, 0), new(1, 1), 3, 2).Fingerprint()));
    }

    [Test]
    public void ABlockBendsIntoARingInEitherSense([Values(1, -1)] int sense)
    {
        var ring = MeshProbe
            .UnitSquare(2, 12)
            .WithPeriodic("bottom", "top")
            .Transform(
                p => new((1 + p.X1) * double.CosPi(2 * p.X2), sense * (1 + p.X1) * double.SinPi(2 * p.X2)),
                order: 6
            );

        ring.AssertWatertight();
        Assert.That(ring.Area(), Is.EqualTo(3 * Math.PI).Within(1e-8));
        Assert.That(
            ring.Refine(3).On("left", 0.4).Select(point => point.DistanceTo(default)),
            Is.All.EqualTo(1).Within(1e-8)
        );
    }

    [Test]
    public void AnAffineMapKeepsElementsAffine([Values(1, 4)] int order)
    {
        var mesh = MeshProbe
            .UnitSquare(7, 5)
            .Transform(p => new(0.8 * p.X1 - 0.6 * p.X2 + 3, 0.7 * p.X1 + 0.9 * p.X2), order)
            .Refine();
        Assert.That(mesh.Elements().All(mesh.IsAffine));
    }

    [Test]
    public void SmallGapsAreClosed([Values(1, 3)] int order)
    {
        var random = new Random(1);
        var quarters = Enumerable
            .Range(0, 4)
            .Select(k =>
            {
                var (side, phase) = (GridLines.Uniform(0, 1, 2), random.NextDouble());
                return Mesh.Block(side, side, "left", "right", "bottom", "top")
                    .Transform(
                        p =>
                            new(
                                p.X1 + k % 2 + 1e-8 * Math.Sin(9 * phase + p.X2),
                                p.X2 + k / 2 + 1e-8 * Math.Cos(phase + 5 * p.X1)
                            ),
                        order
                    );
            });
        var mesh = Mesh.Join(quarters);
        mesh.AssertWatertight();

        var periodic = mesh.WithPeriodic("left", "right").WithPeriodic("top", "bottom");
        var corner = periodic.Map(0, -1, -1);
        var (along1, along2) = (periodic.Map(5, 1, -1).Minus(corner), periodic.Map(10, -1, 1).Minus(corner));
        Assert.That(periodic.Area(), Is.EqualTo(along1.X1 * along2.X2 - along1.X2 * along2.X1).Within(1e-13));
    }

    [Test]
    public void JoinTakesTheHigherOrder()
    {
        var bent = MeshProbe.UnitSquare(2, 2).Transform(p => new(1 + p.X1 * (1 + p.X2 * (1 - p.X2)), p.X2), order: 2);
        var mesh = Mesh.Join(MeshProbe.UnitSquare(2, 2), bent);
        mesh.AssertWatertight();
        Assert.That(mesh.Area(), Is.EqualTo(2 + 1.0 / 6).Within(1e-14));
        Assert.That(mesh.On("left"), Has.Length.EqualTo(2));
    }

    [Test]
    public void LoweringTheOrderLeavesNoGaps() =>
        MeshProbe.Read("hole-4-v4-binary").WithGeometryOrder(3).AssertWatertight();

    [Test]
    public void LocateInvertsTheMapOfCurvedElements()
    {
        var mesh = MeshProbe.Read("hole-4-v4-binary");
        var random = new Random(1);
        for (int trial = 0; trial < 500; trial++)
        {
            var (element, xi, eta) = (
                random.Next(mesh.ElementCount),
                2 * random.NextDouble() - 1,
                2 * random.NextDouble() - 1
            );
            var found = mesh.Locate(mesh.Map(element, xi, eta)).Single();
            Assert.That(
                new[] { found.Element, found.Xi, found.Eta },
                Is.EqualTo(new[] { element, xi, eta }).Within(1e-12)
            );
        }

        Assert.That(mesh.Locate(new(0.7, 0.7)), Is.Empty);
        Assert.That(mesh.Locate(new(double.NaN, 0)), Is.Empty);
        Assert.That(
            MeshProbe.UnitSquare(3, 3).Locate(new(1.0 / 3, 2.0 / 3)).Select(at => at.Element),
            Is.EqualTo(new[] { 3, 4, 6, 7 })
        );
    }

    [Test]
    public void TheFingerprintSeesGeometryLinksAndNames()
    {
        var (mesh, lines) = (MeshProbe.UnitSquare(2, 2), GridLines.Uniform(0, 1, 2));
        Mesh[] meshes =
        [
            mesh,
            mesh.WithPeriodic("left", "right"),
            mesh.Transform(p => p with { X1 = p.X1 + 1e-12 }, 1),
            Mesh.Block(lines, lines, "right", "left", "bottom", "top"),
            Mesh.Block(lines, lines, "left", "right", "bottom", "up"),
        ];
        Assert.That(meshes.Select(each => each.Fingerprint()), Is.Unique);
    }
}
