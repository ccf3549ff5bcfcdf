using System.Text;

namespace HpMlmc.Galerkin.Tests;

/// <summary>The fixtures were written by Gmsh 4.8.4 from the scripts beside them.</summary>
[SetCulture("tr-TR")]
public class GmshTests
{
    // With eight sides on the circle, the bounds are those of interpolating an arc of 45° at that order.
    [TestCase("hole-1-v2", 1, 8e-2)]
    [TestCase("hole-2-v4", 2, 8e-4)]
    [TestCase("hole-3-v4-binary", 3, 2e-4)]
    [TestCase("hole-4-v4-binary", 4, 2e-6)]
    public void CurvedSidesFollowTheCircle(string fixture, int order, double bound)
    {
        var mesh = MeshProbe.Read(fixture);
        mesh.AssertWatertight();
        Assert.That(mesh.GeometryOrder, Is.EqualTo(order));
        Assert.That(mesh.BoundaryNames, Is.EqualTo(new[] { "far field", "hole" }));
        Assert.That(
            mesh.On("hole", 0.6).Select(point => point.DistanceTo(default)),
            Has.Exactly(8).EqualTo(1).Within(bound)
        );
        Assert.That(
            mesh.On("far field", 0.6).Select(point => point.Magnitude),
            Has.Exactly(16).EqualTo(2).Within(1e-14)
        );
        Assert.That(mesh.Area(), Is.EqualTo(16 - Math.PI).Within(2 * Math.PI * bound));
    }

    // Gmsh puts the inner nodes of an element with straight sides on its bilinear map, so a node out of order would
    // show.
    [Test]
    public void InnerNodesAreInTheirPlaces([Values("hole-2-v4", "hole-3-v4-binary", "hole-4-v4-binary")] string fixture)
    {
        var (mesh, straight) = (MeshProbe.Read(fixture), MeshProbe.Read("hole-1-v2"));
        var distances = mesh.Elements().Select(e => mesh.Map(e, 0.3, -0.4).DistanceTo(straight.Map(e, 0.3, -0.4)));
        Assert.That(distances.Count(distance => distance > 1e-9), Is.EqualTo(8));
    }

    // Gmsh blends an element's inner nodes from its sides, so leaving them out loses nothing.
    [Test]
    public void EightNodeQuadrilateralsAreCompleted()
    {
        string text = GmshText
            .Of("hole-2-v2")
            .Edit("Elements", rows =>
                rows.Select(words => words[1] == "10" ? [words[0], "16", .. words[2..^1]] : words)
            );
        GmshText.Parse(text).AssertSameAs(MeshProbe.Read("hole-2-v2"));
    }

    [Test]
    public void EveryFormatGivesTheSameMesh(
        [Values("hole-2-v2", "hole-2-v2-binary", "hole-2-v4-binary")] string fixture
    ) => MeshProbe.Read(fixture).AssertSameAs(MeshProbe.Read("hole-2-v4"));

    [Test]
    public void PeriodicCurvesArePaired(
        [Values("v2", "v2-binary", "v2-parametric", "v40", "v4", "v4-binary", "v4-parametric", "v4-partitioned")]
            string format
    )
    {
        var mesh = MeshProbe.Read("channel-" + format);
        mesh.AssertWatertight(period1: 3);
        Assert.That(mesh.BoundaryNames, Is.EqualTo(new[] { "wall" }));
        Assert.That(mesh.On("wall"), Has.Length.EqualTo(6));
    }

    [Test]
    public void Format1IsRead()
    {
        var mesh = MeshProbe.Read("channel-v1");
        Assert.That(mesh.BoundaryNames, Is.EqualTo(new[] { "1", "2", "7" }));
        Assert.That(mesh.Area(), Is.EqualTo(3).Within(1e-13));
    }

    // Stored runs know their meshes by these hashes.
    [TestCase("channel-v4", "d682cc2173")]
    [TestCase("channel-no-groups", "47dc2e8c22")]
    [TestCase("cylinder", "4908e4cce9")]
    public void QuadrilateralsKeepTheBitsOfTheFirstRelease(string fixture, string fingerprint) =>
        Assert.That(MeshProbe.Read(fixture).Fingerprint(), Does.StartWith(fingerprint));

    [TestCase(1, 2, 3)]
    [TestCase(1, 3, 2)]
    [TestCase(2, 3, 1)]
    public void AnyPlaneOfTwoAxesIsRead(int first, int second, int normal)
    {
        string text = GmshText
            .Of("hole-2-v2")
            .Edit("Nodes", rows => rows.Select(words =>
                {
                    string[] moved = [.. words];
                    (moved[first], moved[second], moved[normal]) = (words[1], words[2], "7.5");
                    return moved;
                }));
        GmshText.Parse(text).AssertSameAs(MeshProbe.Read("hole-2-v2"));
    }

    [Test]
    public void AStrayPointOffThePlaneIsIgnored() =>
        GmshText
            .Parse(GmshText.Of("channel-v2").Replace("$Nodes\n12\n", "$Nodes\n13\n99 5 5 3\n"))
            .AssertSameAs(MeshProbe.Read("channel-v2"));

    [Test]
    public void ASurfaceMayBeInAGroupWithBothSigns() =>
        GmshText
            .Parse(GmshText.Of("channel-v2").Replace("$Elements\n16\n", "$Elements\n17\n99 3 2 8 1 1 10 11 5\n"))
            .AssertSameAs(MeshProbe.Read("channel-v2"));

    [Test]
    public void PeriodicCurvesSurviveRoundedCoordinates(
        [Values("G6", "G7", "F6")] string digits,
        [Values(0, 100.123)] double offset,
        [Values] bool triangles
    )
    {
        // Each side of the lattice is two curves, whose shifts round differently.
        string text = new GmshSketch { Digits = digits, Map = p => Skew(p).Plus(new(offset, offset / 3)) }
            .Block(new(0, 0), new(1, 1), 6, triangles)
            .Periodic(new(1, 0), new(1, 0.5), new(1, 0))
            .Periodic(new(1, 0.5), new(1, 1), new(1, 0))
            .Periodic(new(0, 1), new(0.5, 1), new(0, 1))
            .Periodic(new(0.5, 0), new(1, 0), new(0, -1))
            .ToString();
        var mesh = GmshText.Parse(text);
        Assert.That(mesh.BoundaryNames, Is.Empty);
        Assert.That(Flows.DriftOfUniformFlow(mesh), Is.LessThan(1e-11));

        static Point Skew(Point p) => new(Math.PI * p.X1 + p.X2 / 7, Math.E * p.X2 + p.X1 / 3);
    }

    [Test]
    public void CurvesThatArePeriodicByASmallRotationStayBoundaries()
    {
        static Point Bend(Point p) => new((9 + p.X2) * Math.Cos(p.X1 / 99), (9 + p.X2) * Math.Sin(p.X1 / 99));
        var sector = new GmshSketch { Map = Bend }
            .Block(new(0, 0), new(1, 1), 3)
            .Periodic(new(1, 0), new(1, 1), new(1, 0));
        Assert.That(GmshText.Parse(sector.ToString()).On("boundary"), Has.Length.EqualTo(12));
    }

    [Test]
    public void AStructuredGridIsAffine()
    {
        var mesh = MeshProbe.Read("channel-v4");
        Assert.That(mesh.Elements().All(mesh.IsAffine));
    }

    [Test]
    public void PeriodicCurvesCanStayBoundaries()
    {
        var mesh = Mesh.ReadGmsh(MeshProbe.Fixture("channel-v4"), new() { IgnorePeriodic = true });
        Assert.That(mesh.BoundaryNames, Is.EqualTo(new[] { "7", "inlet", "wall" }));
        mesh.WithPeriodic("7", "inlet").AssertSameAs(MeshProbe.Read("channel-v4"));
    }

    [Test]
    public void WithoutPhysicalGroupsCurvesGoByTheirNumbers() =>
        Assert.That(MeshProbe.Read("channel-no-groups").BoundaryNames, Is.EqualTo(new[] { "curve 1", "curve 3" }));

    [Test]
    public void TheWayTextIsSavedDoesNotMatter(
        [Values("channel-v2", "channel-v4")] string fixture,
        [Values("\n", "\r\n", "\r", " \t\n\n")] string newLine
    )
    {
        string text = GmshText.Of(fixture).Replace("wall", "Wand ü").Replace("\n", newLine).TrimEnd();
        foreach (
            var encoding in (Encoding[])
                [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, Encoding.Latin1]
        )
        {
            var mesh = GmshText.Parse([.. encoding.Preamble, .. encoding.GetBytes(text)]);
            mesh.AssertSameAs(GmshText.Parse(GmshText.Of(fixture).Replace("wall", "Wand ü")));
            Assert.That(mesh.BoundaryNames, Is.EqualTo(new[] { "Wand ü" }));
        }
    }

    [Test]
    public void UnknownSectionsAreSkipped()
    {
        const string Comments = "$Comments\nIt has\n$Nodes\n1 2 3\n$EndComments\n";
        GmshText
            .Parse(Comments + GmshText.Of("hole-2-v4").Replace("$Elements", Comments + "$Elements") + Comments)
            .AssertSameAs(MeshProbe.Read("hole-2-v4"));
    }

    [Test]
    public void SparseAndUnorderedTagsReadLikeTheCleanFile()
    {
        string text = GmshText
            .Of("hole-2-v2")
            .Edit("Nodes", rows => rows.Reverse().Select(words => (string[])[Sparse(words[0]), .. words[1..]]))
            .Edit("Elements", rows =>
                rows.Reverse()
                    .Select(words => (string[])[words[0] + "00", .. words[1..5], .. words[5..].Select(Sparse)])
            );
        GmshText.Parse(text).AssertSameAs(MeshProbe.Read("hole-2-v2"));

        static string Sparse(string tag) => $"{tag[^1]}7{tag}000000000";
    }

    [Test]
    public void ClockwiseElementsReadLikeTheCleanFile([Values(1, 3)] int every)
    {
        int[] mirrored = [0, 3, 2, 1, 7, 6, 5, 4, 8];

        // Each quadrilateral stands twice in a row, once for each of its physical groups.
        string text = GmshText
            .Of("hole-2-v2")
            .Edit("Elements", rows =>
                rows.Select(
                    (words, row) =>
                        words[1] == "10" && row / 2 % every == 0
                            ? [.. words[..5], .. mirrored.Select(i => words[5 + i])]
                            : words
                )
            );
        GmshText.Parse(text).AssertSameAs(MeshProbe.Read("hole-2-v2"));
    }

    [Test]
    public void ABigEndianFileIsRead()
    {
        byte[] bytes =
        [
            .. "$MeshFormat\n2.2 1 8\n"u8,
            .. Integers(1),
            .. "\n$EndMeshFormat\n$Nodes\n4\n"u8,
            .. Node(1, 0, 0),
            .. Node(2, 2, 0),
            .. Node(3, 2, 3),
            .. Node(4, 0, 3),
            .. "\n$EndNodes\n$Elements\n5\n"u8,
            .. Integers(1, 4, 1, 1, 9, 1, 2, 2, 9, 2, 3, 3, 9, 3, 4, 4, 9, 4, 1),
            .. Integers(3, 1, 0, 5, 1, 2, 3, 4),
            .. "\n$EndElements\n"u8,
        ];
        Assert.That(GmshText.Parse(bytes).Area(), Is.EqualTo(6).Within(1e-14));

        static IEnumerable<byte> Integers(params int[] values) =>
            values.SelectMany(value => BitConverter.GetBytes(value).Reverse());

        static IEnumerable<byte> Node(int tag, double x, double y) =>
            Integers(tag).Concat(new[] { x, y, 0 }.SelectMany(value => BitConverter.GetBytes(value).Reverse()));
    }
}
