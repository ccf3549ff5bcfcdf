using System.Diagnostics;

namespace HpMlmc.Samples.Tests;

/// <summary>Runs the manual's examples that need Slurm. Their C# is in the test study, which the jobs start.</summary>
public class ClusterSnippets : ClusterFixture
{
    private const string Samples = "samples=4";

    [Test]
    public async Task LastStepOfTheTutorial()
    {
        var study = Study($"on=tutorial {Samples}");
        study.WorkingDirectory = Scratch.Path;
        (await Sample.RunAsync(study)).Succeeded();
        await AssertLocalMeanAsync(Scratch["runs/shield"]);
    }

    [Test]
    public async Task CommandForOneAllocation()
    {
        string study = string.Join(' ', Sample.Command($"TestStudy on=allocation {Samples} out=inside").ArgumentList);
        string command = Manual.Block("in-allocation").Replace("MyStudy.dll", study);
        (
            await Sample.RunAsync(new ProcessStartInfo("sh", ["-c", command]) { WorkingDirectory = Scratch.Path })
        ).Succeeded();
        await EmptyQueueAsync();
        await AssertLocalMeanAsync(Scratch["inside"]);
    }

    private async Task AssertLocalMeanAsync(string directory)
    {
        (await Sample.RunAsync(Study(Samples))).Succeeded();
        Assert.That(Mlmc.Open(directory).Mean, Is.EqualTo(Mlmc.Open(Run).Mean));
    }
}
