namespace HpMlmc.Samples.Tests;

/// <summary>The peak resident memory of a process that has a large field on each of three levels.</summary>
public class MemoryTests : StudyFixture
{
    [TestCase("samples=3,3,3")]
    [TestCase("samples=7,3,3", "samples=8,4,3", Explicit = true, Category = "Slow")]
    public Task MillionValuesTakeUnder600Megabytes(params string[] stages) =>
        AssertWithinAsync(600, "values=1000000 full=yes", stages);

    [Test, Explicit, Category("Slow")]
    public Task TenMillionValuesTakeUnderFourGigabytes() =>
        AssertWithinAsync(4000, "values=10000000 full=yes", "tolerance=0.3", "tolerance=0.2");

    [Test, Explicit, Category("Slow")]
    public async Task LevelFileMayPassTwoGibibytes()
    {
        await AssertWithinAsync(1300, "values=2200000 full=yes quasi=yes", "samples=32,32,2", "samples=33,33,3");
        Assert.That(new FileInfo($"{Run}/run.hpmlmc/level-1").Length, Is.GreaterThan(1L << 31));
    }

    [Test]
    public async Task ScratchSpaceThatCannotBeUsedIsNamedAndCostsNoSample()
    {
        const string Field = "values=70000 full=yes";
        (await Sample.RunAsync(Study($"{Field} samples=3,2"))).Succeeded();
        var start = Study($"{Field} samples=4,3");
        start.Environment["TMPDIR"] = Scratch["absent"];
        Assert.That((await Sample.RunAsync(start)).Error, Does.Contain(Scratch["absent"]).And.Contain("TMPDIR"));
        Assert.That(StoredCounts(), Is.EqualTo(new[] { 3, 2 }));

        Directory.CreateDirectory(Scratch["absent"]);
        Assert.That(
            (await Sample.RunAsync(start)).Succeeded().Split('\n')[0],
            Is.EqualTo((await LocalAsync($"{Field} samples=4,3")).Split('\n')[0])
        );
        Assert.That(Directory.GetFiles(Scratch["absent"], "hpmlmc*"), Is.Empty);
    }

    private async Task AssertWithinAsync(int megabytes, string field, params string[] stages)
    {
        foreach (string stage in stages)
        {
            string peak = (await Sample.RunAsync(Study($"{field} {stage}"))).Succeeded().Split('\n')[1];
            Assert.That(int.Parse(peak.Split(' ')[0]), Is.InRange(1, megabytes));
        }
    }
}
