using System.Diagnostics;
using System.Text.RegularExpressions;

namespace HpMlmc.Samples.Tests;

[Platform(Exclude = "Win")]
[Parallelizable(ParallelScope.All)]
public class SurvivalTests
{
    // Each run must outlast the pause between two saves, or the first kill could find it finished.
    [TestCase("--tolerance 2e-3", 2, 400)]
    [TestCase("--tolerance 5e-5 --sampling qmc", 2, 400, Explicit = true, Category = "Slow")]
    [TestCase("--tolerance 1e-3", 100, 1700, Explicit = true, Category = "Slow")]
    [TestCase("--tolerance 1e-5 --sampling qmc", 25, 1700, Explicit = true, Category = "Slow")]
    public async Task KillsChangeNoBit(string flags, int kills, int longestLifeMilliseconds)
    {
        using var directory = new ScratchDirectory();
        Sample StartVictim() => Sample.Start($"CustomSolver --threads 1 {flags} --out", directory["killed"]);

        // The first kill comes once there is something to lose, however slow the machine is.
        using (StartVictim())
        {
            await WarmedUpAsync(directory["killed"]);
        }

        var random = new Random(1);
        for (int kill = 1; kill < kills; kill++)
        {
            using var victim = StartVictim();

            // A run prints nothing before it has opened its directory. Every other kill may also come before that.
            await (kill % 2 == 1 ? victim.PrintedAsync() : Task.CompletedTask);
            await Task.Delay(random.Next(longestLifeMilliseconds));
        }

        var stored = Mlmc.Open(directory["killed"]);
        Assert.That(stored.Converged, Is.False, "The kills left nothing to resume.");
        Assert.That(stored.Progress.Status, Does.StartWith("Nothing is working on it"));
        string resumed = (await Sample.RunAsync($"CustomSolver {flags} --out", directory["killed"])).Succeeded();
        string alone = (await Sample.RunAsync($"CustomSolver {flags} --out", directory["alone"])).Succeeded();
        long[] kept = SamplesAtStart(resumed);
        var warmUp = stored.History[0].Levels;
        Assert.That(SamplesAtStart(alone), Is.Not.Empty.And.All.Zero);
        Assert.That(kept.Skip(warmUp.Count).Sum(), Is.Positive, "No work beyond the warm-up was resumed.");
        Assert.That(stored.Levels.Select((level, index) => kept[index] - level.Samples), Has.None.Negative);
        Assert.That(Sample.Results(directory["killed"]), Is.EqualTo(Sample.Results(directory["alone"])));
    }

    [Test]
    public async Task SignalSavesAndSaysHowToGoOn()
    {
        using var directory = new ScratchDirectory();
        using var run = Sample.Start("CustomSolver --tolerance 1e-4 --threads 1 --out", directory.Path);
        await WarmedUpAsync(directory.Path);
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

    // The warm-up has three levels, so a fourth shows that the first long iteration is under way.
    private static Task WarmedUpAsync(string run) =>
        Sample.WaitUntilAsync(() =>
            Task.FromResult(
                File.Exists(Path.Combine(run, "run.hpmlmc/level-3"))
                    && File.Exists(Path.Combine(run, "run.hpmlmc/estimate"))
            )
        );

    /// <summary>Each level's finished samples in the first line of progress, which comes before any is added.</summary>
    private static long[] SamplesAtStart(string output) =>
        [.. Regex.Match(output, @"samples(?: (\d+)/\d+)+").Groups[1].Captures.Select(count => long.Parse(count.Value))];
}
