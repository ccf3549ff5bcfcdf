using System.Text.RegularExpressions;

namespace HpMlmc.Galerkin.Tests;

[SetCulture("de-DE")]
public class GmshFaultTests
{
    [TestCase("solid", @"solid\.msh: line \d+.*The mesh is 3D: element \d+ at \(\d, \d, \d\) is a solid")]
    [TestCase("channel-v2-part_1", "only part of a partitioned mesh.*-part_split")]
    [TestCase("channel-v4-part_1", "only part of a partitioned mesh.*-part_split")]
    public void OtherKindsOfMeshAreRefused(string fixture, string pattern) =>
        AssertRefused(() => MeshProbe.Read(fixture), pattern);

    [TestCase("2.2 0 8", "3 0 8", "line 2.*Format 3 cannot be read")]
    [TestCase("2.2 0 8", "2.2 1 8", "no binary data")]
    [TestCase("$MeshFormat\n2.2 0 8\n$EndMeshFormat", "Point(1) = {0, 0, 0};", "no Gmsh mesh")]
    [TestCase("\n3 3 1 0\n", "\n3 3,0 1 0\n", @"line 14, in \$Nodes: Expected a number but found '3,0'")]
    [TestCase("\n3 3 1 0\n", "\n3 NaN 1 0\n", "Node 3 has a coordinate that is not finite")]
    [TestCase("\n3 3 1 0\n", "\n2 3 1 0\n", "Node 2 is defined twice")]
    [TestCase("\n3 3 1 0\n", "\n33 3 1 0\n", "has node 3, which the file does not define")]
    [TestCase("\n3 3 1 0\n", "\n3 2.1 0.6 0\n", @"element 16 near .* is inverted at \(2.1, 0.6\)")]
    [TestCase("$Nodes\n12\n", "$Nodes\n13\n", "shorter than its counts say")]
    [TestCase("$Nodes\n12\n", "$Nodes\n11\n", @"Expected \$EndNodes but found '12'")]
    [TestCase("$Nodes\n12\n", "$Nodes\n-1\n", "claims -1 nodes")]
    [TestCase(
        "\n1 1 2 1 1 1 5\n",
        "\n1 1 2 0 1 1 5\n",
        @"no boundary name for the side from \(0, 0\) to \(1, 0\) of element 11.*Physical Curve"
    )]
    [TestCase("\n3 3 1 0\n", "\n3 3 1 0.01\n", @"not flat: node 3 at \(3, 1, 0.01\) lies off the plane z = 0\.")]
    public void AFaultIsNamedWithItsPlace(string clean, string faulty, string pattern) =>
        AssertRefused(() => GmshText.Parse(GmshText.Of("channel-v2").Replace(clean, faulty)), pattern);

    [Test]
    public void AHangingNodeIsFound()
    {
        string text = GmshText.With(
            ["1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0", "5 2 0 0", "6 2 0.5 0", "7 2 1 0", "8 1.00000001 0.5 0"],
            ["21 3 0 1 2 3 4", "22 3 0 2 5 6 8", "23 3 0 8 6 7 3"]
        );
        AssertRefused(() => GmshText.Parse(text), @"hanging node at \(1.00000001, 0.5\).*element 22.*element 21");
    }

    // Splitting gives the long side a vertex of its own at its middle, which must not hide the fault or move it.
    [Test]
    public void AHangingNodeBetweenTrianglesIsFound([Values("0.5", "0.3")] string height)
    {
        string text = GmshText.With(
            ["1 0 0 0", "2 1 0 0", "3 1 1 0", "4 2 0.5 0", $"5 1 {height} 0"],
            ["21 2 0 1 2 3", "22 2 0 2 4 5", "23 2 0 5 4 3"]
        );
        AssertRefused(() => GmshText.Parse(text), $@"hanging node at \(1, {height}\).*element 21.*Coherence");
    }

    [Test]
    public void ATiltedPlaneIsNamed() =>
        AssertRefused(
            () => GmshText.Parse(GmshText.With(["1 0 0 0", "2 1 0 0", "3 0 3 4"], ["1 2 0 1 2 3"])),
            @"tilted, with the normal \(-?0, (-0.8, 0.6|0.8, -0.6)\)"
        );

    [Test]
    public void ASurfaceThatIsListedTwiceIsNamed([Values] bool sharesNodes, [Values] bool triangles)
    {
        var sketch = new GmshSketch().Block(new(0, 0), new(1, 1), 2, triangles);
        string text = (sharesNodes ? sketch : sketch.Apart()).Block(new(0, 0), new(1, 1), 3, triangles).ToString();
        AssertRefused(() => GmshText.Parse(text), "overlaps.*surfaces 1 and 2 cover the same area.*listed twice");
    }

    // The floor of a thin cell bulges through its top.
    [TestCase("10 0 1 2 3 4 5 6 7 8 9")]
    [TestCase("9 0 1 2 3 5 6 9")]
    public void AnInvertedBoundaryLayerGetsItsRemedy(string element)
    {
        string[] nodes =
        [
            "1 0 0 0",
            "2 1 0 0",
            "3 1 0.01 0",
            "4 0 0.01 0",
            "5 0.5 0.03 0",
            "6 1 0.005 0",
            "7 0.5 0.01 0",
            "8 0 0.005 0",
            "9 0.5 0.005 0",
        ];
        AssertRefused(
            () => GmshText.Parse(GmshText.With(nodes, [$"7 {element}"])),
            "element 7 .*inverted.*Mesh.HighOrderOptimize = 4.*Mesh.SecondOrderLinear = 1"
        );
    }

    [Test]
    public void AnEmptyFileIsCalledSo() => AssertRefused(() => GmshText.Parse(""), "is empty");

    [Test]
    public void AFileWithCurvesAloneIsExplained() =>
        AssertRefused(
            () => GmshText.Parse(GmshText.With(["1 0 0 0", "2 1 0 0"], ["1 1 0 1 2"])),
            "no quadrilaterals.*Physical Surface"
        );

    [TestCase("channel-v2", @"(?<=\$Nodes\n)12")]
    [TestCase("channel-v4", @"(?<=\$Nodes\n\d+ )12")]
    [TestCase("channel-v2", @"(?<=\$Elements\n)16")]
    public void ABillionIsRefusedWithNoGreatAllocation(string fixture, string count)
    {
        string text = Regex.Replace(GmshText.Of(fixture), count, "1000000000");
        long before = GC.GetAllocatedBytesForCurrentThread();
        AssertRefused(() => GmshText.Parse(text), "claims 1000000000");
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(2_000_000));
    }

    [Test]
    public void ACutInsideAnySectionIsNoticed([Values("v2", "v2-binary", "v40", "v4", "v4-binary")] string format)
    {
        byte[] bytes = File.ReadAllBytes(MeshProbe.Fixture("channel-" + format));
        int lastSection = bytes.AsSpan().IndexOf("$Periodic"u8);
        for (int length = 1; length < bytes.Length - 1; length += 3)
        {
            // A cut just before the last section, which is optional, leaves a whole file.
            if (length != lastSection && length != lastSection - 1)
            {
                AssertRefused(() => GmshText.Parse(bytes[..length]), @"(line|byte) \d+.*truncated");
            }
        }
    }

    [Test]
    public void DamagedBytesGiveAMeshOrAClearError(
        [Values("v1", "v2", "v2-binary", "v40", "v4-partitioned", "v4-binary")] string format
    )
    {
        var (clean, random, refused) = (File.ReadAllBytes(MeshProbe.Fixture("channel-" + format)), new Random(1), 0);
        for (int trial = 0; trial < 500; trial++)
        {
            byte[] bytes = [.. clean];
            bytes[random.Next(bytes.Length)] ^= (byte)(1 << random.Next(8));
            try
            {
                Assert.That(GmshText.Parse(bytes).Area(), Is.Positive);
            }
            catch (InvalidDataException)
            {
                refused++;
            }
        }

        Assert.That(refused, Is.GreaterThan(100));
    }

    private static void AssertRefused(Func<Mesh> read, string pattern) =>
        Assert.That(() => read(), Throws.TypeOf<InvalidDataException>().With.Message.Match(pattern));
}
