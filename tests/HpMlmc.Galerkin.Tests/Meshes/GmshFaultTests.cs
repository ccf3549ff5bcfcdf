using System.Text.RegularExpressions;

namespace HpMlmc.Galerkin.Tests;

[SetCulture("de-DE")]
public class GmshFaultTests
{
    [TestCase("triangles", @"triangles\.msh: line \d+, in \$Elements: Element 9 at \(\d, \d\) is a triangle")]
    [TestCase("solid", @"solid\.msh: The mesh is 3D: node \d+ has z = 0 and node \d+ has z = 1")]
    public void OtherKindsOfMeshAreRefused(string fixture, string pattern) => AssertRefused(() => MeshProbe.Read(fixture), pattern);

    [TestCase("2.2 0 8", "4 0 8", "line 2.*Format 4 cannot be read")]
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
    [TestCase("\n1 1 2 1 1 1 5\n", "\n1 1 2 0 1 1 5\n", @"no boundary name for the side from \(0, 0\) to \(1, 0\) of element 11.*Physical Curve")]
    [TestCase("$Elements\n16\n", "$Elements\n17\n99 1 2 2 1 1 5\n", "is in 'inlet' and in 'wall'")]
    public void AFaultIsNamedWithItsPlace(string clean, string faulty, string pattern) =>
        AssertRefused(() => GmshText.Parse(GmshText.Of("channel-v2").Replace(clean, faulty)), pattern);

    [Test]
    public void AHangingNodeIsFound()
    {
        var text = GmshText.With(
            ["1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0", "5 2 0 0", "6 2 0.5 0", "7 2 1 0", "8 1.00000001 0.5 0"],
            ["21 3 0 1 2 3 4", "22 3 0 2 5 6 8", "23 3 0 8 6 7 3"]);
        AssertRefused(() => GmshText.Parse(text), @"hanging node at \(1.00000001, 0.5\).*element 22.*element 21");
    }

    [Test]
    public void AFileWithCurvesAloneIsExplained() =>
        AssertRefused(() => GmshText.Parse(GmshText.With(["1 0 0 0", "2 1 0 0"], ["1 1 0 1 2"])), "no quadrilaterals.*Physical Surface");

    [TestCase("channel-v2", @"(?<=\$Nodes\n)12")]
    [TestCase("channel-v4", @"(?<=\$Nodes\n\d+ )12")]
    [TestCase("channel-v2", @"(?<=\$Elements\n)16")]
    public void ABillionIsRefusedWithNoGreatAllocation(string fixture, string count)
    {
        var text = Regex.Replace(GmshText.Of(fixture), count, "1000000000");
        var before = GC.GetAllocatedBytesForCurrentThread();
        AssertRefused(() => GmshText.Parse(text), "claims 1000000000");
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(2_000_000));
    }

    [Test]
    public void ACutInsideAnySectionIsNoticed([Values("v2", "v2-binary", "v4", "v4-binary")] string format)
    {
        var bytes = File.ReadAllBytes(MeshProbe.Fixture("channel-" + format));
        var lastSection = bytes.AsSpan().IndexOf("$Periodic"u8);
        for (var length = 1; length < bytes.Length - 1; length += 3)
        {
            // A cut just before the last section, which is optional, leaves a whole file.
            if (length != lastSection && length != lastSection - 1)
            {
                AssertRefused(() => GmshText.Parse(bytes[..length]), @"(line|byte) \d+.*truncated");
            }
        }
    }

    [Test]
    public void DamagedBytesGiveAMeshOrAClearError([Values("v2", "v2-binary", "v4-partitioned", "v4-binary")] string format)
    {
        var (clean, random, refused) = (File.ReadAllBytes(MeshProbe.Fixture("channel-" + format)), new Random(1), 0);
        for (var trial = 0; trial < 500; trial++)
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
