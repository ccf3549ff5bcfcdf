namespace HpMlmc.Galerkin.Tests;

public class GmshSeamTests
{
    [Test]
    public void BlocksThatWereNeverFusedAreRefused([Values] bool triangles, [Values(2, 3)] int cells)
    {
        Assert.That(
            () => GmshText.Parse(Unfused(cells, triangles)),
            Throws
                .TypeOf<InvalidDataException>()
                .With.Message.Match(
                    @"share no node, at the side from \(1, .*Coherence.*BooleanFragments.*KeepUnfusedSeams"
                )
        );
    }

    [Test]
    public void ASeamCanBeMeant()
    {
        var mesh = GmshText.Parse(Unfused(2, triangles: false), new() { KeepUnfusedSeams = true });
        Assert.That(mesh.On("outer").Count(point => point.X1 == 1), Is.EqualTo(4));
    }

    [Test]
    public void PartsThatTouchAtMostInAPointAreNoSeam([Values(1, 1.5)] double start)
    {
        var sketch = new GmshSketch().Block(new(0, 0), new(1, 1), 2).Apart().Block(new(start, 1), new(start + 1, 2), 2);
        Assert.That(GmshText.Parse(sketch.ToString()).Area(), Is.EqualTo(2).Within(1e-14));
    }

    [Test]
    public void DoubledNodesAlongAWallThatTheFlowCanPassAreRead()
    {
        var mesh = GmshText.Parse(Slit("9 1 1 7 2 5", "10 1 1 7 10 5"), new() { UnnamedBoundary = "outer" });
        Assert.That(mesh.On("7"), Is.EqualTo(new Point[] { new(1, 0.5), new(1, 0.5) }));
    }

    [Test]
    public void DoubledNodesThatNobodyNamedAreNoWall() =>
        Assert.That(
            () => GmshText.Parse(Slit()),
            Throws.TypeOf<InvalidDataException>().With.Message.Match(@"\(1, 0\).*merge the duplicate.*Coherence")
        );

    private static string Unfused(int cells, bool triangles) =>
        new GmshSketch()
            .Block(new(0, 0), new(1, 1), 2, triangles)
            .Curve("outer", new(0, 0), new(1, 0), new(1, 1), new(0, 1), new(0, 0))
            .Apart()
            .Block(new(1, 0), new(2, 1), cells, triangles)
            .Curve("outer", new(1, 0), new(2, 0), new(2, 1), new(1, 1), new(1, 0))
            .ToString();

    // Four squares, with a slit from the middle of the floor to the centre.
    private static string Slit(params string[] lines) =>
        GmshText.With(
            [.. Enumerable.Range(0, 9).Select(i => $"{i + 1} {i % 3} {i / 3} 0"), "10 1 0 0"],
            ["1 3 0 1 2 5 4", "2 3 0 10 3 6 5", "3 3 0 4 5 8 7", "4 3 0 5 6 9 8", .. lines]
        );
}
