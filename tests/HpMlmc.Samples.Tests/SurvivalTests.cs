using System.Diagnostics;

namespace HpMlmc.Samples.Tests;

[Platform(Exclude = "Win")]
public class SurvivalTests
{
    [TestCase("--tolerance 4e-3", 4)]
    [TestCase("--tolerance 1e-4 --sampling qmc", 4)]
    [TestCase("--tolerance 1e-3", 100, Explicit = true, Category = "Slow")]
    [TestCase("--tolerance 1e-5 --sampling qmc", 25, Explicit = true, Category = "Slow")]
    public async Task KillsChangeNoBit(string flags, int kills)
    {
        using var directory = new ScratchDirectory();
        var (random, landed) = (new Random(1), 0);
        for (int kill = 0; kill < kills; kill++)
        {
            using var victim = Sample.Start($"CustomSolver --threads 1 {flags} --out", directory["killed"]);
            await Task.Delay(random.Next(1700));
            landed += victim.HasExited ? 0 : 1;
        }

        (await Sample.RunAsync($"CustomSolver {flags} --out", directory["killed"])).Succeeded();
        (await Sample.RunAsync($"CustomSolver {flags} --out", directory["alone"])).Succeeded();
        TestContext.Out.WriteLine($"{landed} kills hit a running process");
        Assert.That(landed, Is.Positive);
        Assert.That(Sample.Results(directory["killed"]), Is.EqualTo(Sample.Results(directory["alone"])));
    }

    [Test]
    public async Task SignalSavesAndSaysHowToGoOn()
    {
        using var directory = new ScratchDirectory();
        using var run = Sample.Start("CustomSolver --tolerance 1e-4 --threads 1 --out", directory.Path);

        // The warm-up has three levels, so a fourth shows that the first long iteration is under way.
        await Sample.WaitUntilAsync(() => Task.FromResult(File.Exists(directory["run.hpmlmc/level-3"])));
        Assert.That((await Sample.RunAsync("CustomSolver --out", directory.Path)).Error, Does.Contain("in use"));

        await Sample.RunAsync(new ProcessStartInfo("sh", ["-c", $"kill -TERM {run.Id}"]));
        var ending = await run.EndAsync();
        Assert.That(ending.ExitCode, Is.EqualTo(130));
        Assert.That(ending.Output, Does.Contain("run the same command again"));
        Assert.That(Mlmc.Open(directory.Path).Levels.Sum(level => level.Samples), Is.GreaterThan(1000));
    }

    [Test]
    public async Task RunWithNoRoomStopsClearlyAndGoesOnOnceThereIs()
    {
        // A limit on file size stands in for a full disk, which takes root to make. The runtime's double mapping would
        // break it too.
        using var directory = new ScratchDirectory();
        const string Command = "CustomSolver --tolerance 0.05 --out";
        var cramped = await Sample.RunAsync(
            new ProcessStartInfo(
                "bash",
                [
                    "-c",
                    "trap '' XFSZ; ulimit -f 2; DOTNET_EnableWriteXorExecute=0 exec dotnet \"$@\"",
                    "-",
                    .. Sample.Command(Command, directory["cramped"]).ArgumentList,
                ]
            )
        );
        Assert.That(cramped.ExitCode, Is.EqualTo(1));
        Assert.That(cramped.Error, Does.StartWith("error: Could not write").And.Contain("Make room"));

        (await Sample.RunAsync(Command, directory["cramped"])).Succeeded();
        (await Sample.RunAsync(Command, directory["alone"])).Succeeded();
        Assert.That(Sample.Results(directory["cramped"]), Is.EqualTo(Sample.Results(directory["alone"])));
    }
}
