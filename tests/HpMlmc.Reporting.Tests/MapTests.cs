using HpMlmc.Reporting.Content;
using HpMlmc.Reporting.Drawing;
using HpMlmc.Reporting.Pages;

namespace HpMlmc.Reporting.Tests;

/// <summary>What a map shows, and how.</summary>
public class MapTests
{
    // Each cell rounds its corners in its own way, as elements do.
    private static Map Grid(double[] lines, Func<double, double, double> value, double jitter = 0)
    {
        var random = new Random(1);
        double Near(double x) => x + (jitter * (random.NextDouble() - 0.5));
        var cells = lines
            .Zip(lines[1..])
            .SelectMany(_ => lines.Zip(lines[1..]), (y, x) => (L: x.First, R: x.Second, B: y.First, T: y.Second))
            .ToArray();
        var space = QuantitySpace.Field(
            [.. cells.Select(cell => (cell.L + cell.R) / 2)],
            [.. cells.Select(cell => (cell.B + cell.T) / 2)],
            [.. cells.Select(cell => (cell.R - cell.L) * (cell.T - cell.B))],
            [
                .. cells
                    .SelectMany(cell => new[] { cell.L, cell.B, cell.R, cell.B, cell.R, cell.T, cell.L, cell.T })
                    .Select(Near),
            ]
        );
        return new("Mean", space, [.. space.X1.Zip(space.X2, value)], IsSpread: false);
    }

    private static Raster Paint(Map map, int pixels)
    {
        var raster = new Raster(pixels, pixels);
        new FieldShape(map.Space, map.Region).Paint(raster, map.Values);
        return raster;
    }

    private static MapRegion Framed(Map map, ReportOptions options) =>
        ((Map)MapFraming.Frame([map], options, movesMesh: false).Single()).Region;

    // With these sizes the centres of whole rows of pixels lie on edges.
    [Test]
    public void NoGapLiesInsideTheDomain([Values(10, 30, 101)] int pixels) =>
        Assert.That(Paint(Grid([0, 0.25, 0.5, 0.75, 1], (x, _) => x, jitter: 1e-15), pixels).Owners, Has.None.Negative);

    [Test]
    public void PlaneIsDrawnAsOneBetweenTheOutermostPoints()
    {
        var raster = Paint(Grid([0, 0.25, 0.5, 0.75, 1], (x, y) => x + (2 * y)), 100);
        var misses =
            from row in Enumerable.Range(25, 50)
            from column in Enumerable.Range(25, 50)
            select raster.Values[(100 * row) + column] - ((column + 0.5 + (2 * (99.5 - row))) / 100);
        Assert.That(misses, Is.All.EqualTo(0).Within(1e-9));
    }

    [Test]
    public void MapsOfDegreesShareOneScaleOfWholeNumbers([Values(2, 4)] int highest)
    {
        var degrees = Grid([0, 0.5, 1], (x, _) => x < 0.5 ? 2 : highest) with { IsStepped = true };
        Assert.That(MapDrawing.Draw(degrees).Svg, Does.Contain(">10<").And.Not.Contain(">2.5<"));
    }

    [Test]
    public void SmallBodyInALargeDomainFillsItsMap()
    {
        double[] graded = [.. Enumerable.Range(-20, 41).Select(i => Math.Sinh(i / 4.0))];
        var region = Framed(Grid(graded, (x, y) => 1 - Math.Exp(-(x * x) - (y * y))), new());
        Assert.That(new[] { -region.Left, -region.Bottom, region.Right, region.Top }, Is.All.InRange(1, 3));
    }

    [Test]
    public void WaveThatFillsTheDomainIsShownWholeUnlessARegionIsChosen()
    {
        var map = Grid([.. Enumerable.Range(0, 21).Select(i => i / 20.0)], (x, _) => double.SinPi(2 * x));
        Assert.That(Framed(map, new()), Is.Null);
        var shape = new FieldShape(map.Space, Framed(map, new() { MapRegion = new(0.5, -3, 0.75, 0.1) }));
        Assert.That((shape.Left, shape.Bottom, shape.Width, shape.Height), Is.EqualTo((0.5, 0.0, 0.25, 0.1)));
        Assert.That(() => new MapRegion(1, 0, 0, 1), Throws.ArgumentException);
    }
}
