using System.Text.Json.Nodes;

namespace HpMlmc.Samples.Tests;

[Platform("Linux")]
public class ToolTests : ScratchFixture
{
    [Test]
    public async Task RunIsSeenWhileItGoesOnAndHasTheBitsOfCSharpAfterAKill()
    {
        var study = new ToolStudy(Scratch["a study"]);
        string run = Scratch["a study/study-run"];
        File.WriteAllText(study.Gate, "");
        using (new Sample(ToolStudy.Command("run", study.Path, "--threads", "16")))
        {
            await Sample.WaitUntilAsync(() => Task.FromResult(HasSamples(run)));
            var progress = JsonNode.Parse(await ToolStudy.RunAsync("status", run, "--json"))["progress"];
            Assert.That((long)progress["done"][0], Is.InRange(1, (long)progress["planned"][0]));
            Assert.That((long)progress["done"][1], Is.Zero);
        }

        File.Delete(study.Gate);
        Assert.That(await ToolStudy.RunAsync("run", study.Path), Does.Contain("Converged."));
        await study.AssertBitsOfCSharpAsync(run);

        File.WriteAllText(study.Path, File.ReadAllText(study.Path).Replace("last_line = true", "column = 0"));
        Assert.That((await Sample.RunAsync(ToolStudy.Command("run", study.Path))).Error, Does.Contain("has changed"));

        // The commands on a directory need neither the study nor its solver.
        File.Delete(study.Path);
        Assert.That(
            await ToolStudy.RunAsync("status", run, "--json"),
            Is.EqualTo(File.ReadAllText($"{run}/result.json"))
        );
        foreach (var (command, file) in new[] { ("report", "report.html"), ("export", "solves.csv") })
        {
            await ToolStudy.RunAsync(command, run, "--out", Scratch[file]);
            Assert.That(File.ReadAllText(Scratch[file]), Is.EqualTo(File.ReadAllText($"{run}/{file}")));
        }
    }

    [Test]
    public async Task StarterPassesItsCheckAndIsNeverReplaced()
    {
        await ToolStudy.RunAsync("init", Scratch["new"]);
        var check = await Sample.RunAsync(ToolStudy.Command("check", Scratch["new/study.toml"]));
        Assert.That(check.Succeeded(), Does.Contain("| cells = 4").And.Contain("| height = 60").And.Contain("sag = "));
        Assert.That(check.Error, Is.Empty);
        var again = await Sample.RunAsync(ToolStudy.Command("init", Scratch["new"]));
        Assert.That((again.ExitCode, again.Error.Contains("exists")), Is.EqualTo((1, true)));
    }

    [TestCase("[slurm]\npartiton = 'a'", 2, "line 18: 'partiton' is no key of 'slurm'. Did you mean 'partition'?")]
    [TestCase("[quantities.R]\nafter = 'R'", 1, "'R' (line 18): ")]
    public async Task FaultGoesToStandardErrorWithItsExitCode(string more, int exitCode, string message)
    {
        var start = ToolStudy.Command("check", new ToolStudy(Scratch.Path, more).Path);
        start.Environment["TMPDIR"] = Scratch.Path;
        var ending = await Sample.RunAsync(start);
        Assert.That(ending.Error, Does.StartWith("error: ").And.Contain(message));
        Assert.That(ending.ExitCode, Is.EqualTo(exitCode));
    }

    private static bool HasSamples(string run)
    {
        try
        {
            return Mlmc.Open(run).Progress?.Finished is [> 0, ..];
        }
        catch (MlmcException)
        {
            return false;
        }
    }
}
