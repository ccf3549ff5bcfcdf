namespace HpMlmc.Samples.Tests;

public class ToolClusterTests : ClusterFixture
{
    [TestCase("partition = 'test'\ncores = 2")]
    [TestCase("detach = true", Explicit = true, Category = "Slow")]
    public async Task StudyFileOnSlurmHasTheBitsOfCSharp(string keys)
    {
        var study = new ToolStudy(Scratch["study"], $"[slurm]\nsetup_lines = [\"touch '{Gate}'\"]\n{keys}");
        await ToolStudy.RunAsync("run", study.Path, "--out", Run);
        await EmptyQueueAsync();
        Assert.That(Gate, Does.Exist, "No job has run.");
        await study.AssertBitsOfCSharpAsync(Run);
    }
}
