namespace HpMlmc.Samples.Tests;

public class StatisticClusterTests : ClusterFixture
{
    private const string Asking = "CustomSolver --quantile 0.5 --sobol --tolerance 0.2 --keep-samples";

    [Test]
    public async Task ClusterGivesTheStatisticsAndSamplesOfALocalRun([Values("", " --detach")] string detach)
    {
        (await Sample.RunAsync($"{Asking} --slurm{detach} --out", Run)).Succeeded();
        await EmptyQueueAsync();
        await AssertLocalBitsAsync(Asking);
        Assert.That(File.ReadAllText($"{Run}/samples.csv"), Is.EqualTo(File.ReadAllText(Scratch["local/samples.csv"])));
    }

    [Test]
    public async Task JobsThatAskForLessKeepWhatTheRunBeganWith()
    {
        foreach (var (directory, where) in new[] { (Run, " --slurm"), (Scratch["local"], "") })
        {
            foreach (string command in (string[])[Asking, $"CustomSolver --tolerance 0.05{where}", Asking])
            {
                (await Sample.RunAsync($"{command} --out", directory)).Succeeded();
            }
        }

        Assert.That(Sample.Results(Run), Is.EqualTo(Sample.Results(Scratch["local"])).And.Contain("total z"));
    }
}
