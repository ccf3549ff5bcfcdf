using HpMlmc.Driver;
using HpMlmc.Models;
using HpMlmc.Planning;
using HpMlmc.Sampling;
using HpMlmc.Storage;

namespace HpMlmc.Tests;

/// <summary>A run as someone sees it who opens its directory meanwhile.</summary>
[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public class ProgressTests : ScratchFixture
{
    private MlmcOptions Options => Problems.Options(0.3) with { RunDirectory = Scratch["run"], Threads = 1 };

    [Test]
    public async Task WarmUpIsSeenAsItGoesAndADeathIsToldFromALongSolve()
    {
        // Two samples of level 0 lead. The 3 and the 10 of the finer levels follow, with two solves each.
        var seen = await LookDuringSolveAsync(Options, solve: 2 + 26 + 1, async () =>
        {
            while (Mlmc.Open(Scratch["run"]).Progress is not { Finished: [2, 10, 3], TimeLeft: not null })
            {
                await Task.Delay(50);
            }

            var folder = new RunFolder(Scratch["run"]);
            var silent = Onlooker.Open(Scratch["run"], DateTime.UtcNow.AddHours(1));
            return (Live: Mlmc.Open(Scratch["run"]), Silent: silent, Pulse: Pulse.Read(folder));
        });

        var live = seen.Live.Progress;
        Assert.That(live.Planned, Is.EqualTo(new[] { 100, 10, 3 }));
        Assert.That((live.Iteration, live.Estimate, live.Status), Is.EqualTo((0, (MlmcResult)null, (string)null)));
        Assert.That(seen.Live.ToString(), Does.Contain("2/100, 10/10, 3/3").And.Contain("Time left: about"));
        Assert.That(seen.Silent.Progress.TimeLeft, Is.Null);
        Assert.That(seen.Silent.Progress.Elapsed, Is.LessThan(TimeSpan.FromHours(1)));
        Assert.That(seen.Silent.ToString(), Does.Contain("Nothing is working on it. It last moved at 2"));
        Assert.That(Mlmc.Open(Scratch["run"]).Progress, Is.Null);

        // No system gives out so large an id.
        var dead = seen.Pulse with { ProcessId = int.MaxValue };
        Assert.That(dead.IsAlive(dead.Written), Is.False);
        Assert.That((dead with { Machine = "another" }).IsAlive(dead.Written));
    }

    [Test]
    public async Task FirstInstantIsSeenAndAKillThenLeavesARunThatStarts()
    {
        var folder = new RunFolder(Scratch["run"]);
        Directory.CreateDirectory(folder.Path);
        Assert.That(() => Mlmc.Open(Scratch["run"]), Throws.TypeOf<MlmcException>().With.Message.Contains("no run"));

        (Pulse.OfThisProcess(["Q"]) with { Written = DateTime.UtcNow }).TryWrite(folder);
        var first = Mlmc.Open(Scratch["run"]);
        Assert.That((first.StopReason, first["Q"].Mean), Is.EqualTo((StopReason.Running, double.NaN)));
        Assert.That(first.ToString(), Does.Contain("no estimate yet"));
        Assert.That((await Mlmc.EstimateAsync(Problems.Elliptic, Options)).Converged);
    }

    [Test]
    public async Task FinishedRunThatIsResumedIsRunning()
    {
        var first = await Mlmc.EstimateAsync(Problems.Elliptic, Options);

        // The first solve is that of the check for a changed model, before anything new is planned or saved.
        var tighter = Options with { Tolerance = 0.1 };
        var seen = await LookDuringSolveAsync(tighter, solve: 1, () => Task.FromResult(Mlmc.Open(Scratch["run"])));
        Assert.That((seen.StopReason, seen.Progress.Estimate.Mean), Is.EqualTo((StopReason.Running, first.Mean)));
        Assert.That(seen.Progress.Finished, Is.EqualTo(first.Counts()));
        Assert.That(Mlmc.Open(Scratch["run"]).Converged);
    }

    [TestCase(1, "MonteCarlo")]
    [TestCase(1, "QuasiMonteCarlo")]
    [TestCase(2, "QuasiMonteCarlo")]
    [TestCase(2, "Auto")]
    [TestCase(2, "Table")]
    public void OlderFormatsAreCountedAndLeftAsTheyAre(int format, string name)
    {
        using var directory = StoredRuns.Copy(format, name);
        AssertCountedWhenUnfinished(directory.Path);
    }

    [Test]
    public async Task RowsSolvesAndLargeFieldsAreCounted([Values(2, 70_000)] int length)
    {
        var field = Quantity.Vector<double>("field", QuantitySpace.Vector(length), value =>
            Enumerable.Repeat(value, length).ToArray()
        );
        await Mlmc.EstimateAsync(
            Problems.Inputs,
            Problems.Solver,
            new Quantities<double> { { "value", value => value }, field },
            Options with
            {
                PilotSamples = [7, 3],
                KeepSamples = length == 2,
            }
        );
        AssertCountedWhenUnfinished(Scratch["run"]);
    }

    [Test]
    public void TimeLeftIsTheWorkLeftOverTheCores()
    {
        long[] planned = [100, 10, 1];
        var plan = new PlannedIteration(
            "",
            planned.Index().ToDictionary(one => Group.Correction(one.Index), one => SampleCounts.Independent(one.Item)),
            []
        );
        static (SampleStream, BlockOutline) Block(int level, long length, double seconds) =>
            (new(Group.Correction(level)), new(0, length, length, seconds));

        // Level 0 has a block within another. Level 2 has no sample, and will take 9 s.
        var tally = new Tally(plan, [Block(0, 32, 1), Block(0, 64, 1), Block(1, 2, 3)]);
        double? Left(double? projected, double cores) => tally.TimeLeft(projected, cores, _ => 1)?.TotalSeconds;
        Assert.That(tally.Finished, Is.EqualTo(new[] { 64, 2, 0 }));
        Assert.That(Left(null, 3), Is.EqualTo((36 + (8 * 3) + 9) / 3));
        Assert.That(Left(1000, 3), Is.EqualTo((1000 - 64 - 6) / 3));
        Assert.That(Left(null, 100), Is.EqualTo(9));
        Assert.That(Left(1000, 0), Is.Null);
        var around = new Tally(plan, [Block(0, 100, 1), Block(2, 1, 9)]);
        Assert.That(around.TimeLeft(null, 1, _ => 1)?.TotalSeconds, Is.EqualTo(10 * 3));
        Assert.That(new Tally(plan, [Block(0, 64, 1)]).TimeLeft(1000, 1, _ => 1), Is.Null);
    }

    [Test]
    public async Task LiveTimeLeftStaysWithinTheTimeLimit()
    {
        var limit = TimeSpan.FromMinutes(1);
        using var stop = new CancellationTokenSource();
        MlmcProgress last = null;
        await Mlmc.EstimateAsync(
            Problems.Elliptic,
            Problems.Options(1e-5) with
            {
                MaxTime = limit,
            },
            new Listener(progress =>
            {
                if (last is null && progress.Estimate?.ProjectedCoreSeconds is not null)
                {
                    last = progress;
                    stop.Cancel();
                }
            }),
            stop.Token
        );
        Assert.That(last.Elapsed + last.TimeLeft, Is.EqualTo(limit));
    }

    /// <summary>The counts of the whole reader, which made the estimate, are the reference for the quick one.</summary>
    private static void AssertCountedWhenUnfinished(string directory)
    {
        var (folder, ended) = (new RunFolder(directory), Mlmc.Open(directory));
        EstimateFile.Write(folder.Estimate, ended with { StopReason = StopReason.Running });
        (string, DateTime)[] Files() =>
            [.. Directory.GetFiles(folder.Path).Order().Select(file => (file, File.GetLastWriteTimeUtc(file)))];
        var before = Files();
        var progress = Onlooker.Open(directory, DateTime.UtcNow.AddHours(1)).Progress;
        Assert.That(progress.Finished, Is.EqualTo(ended.Counts()));
        Assert.That(progress.Status, Does.StartWith("Nothing is working on it"));
        Assert.That(Files(), Is.EqualTo(before));
    }

    private static async Task<T> LookDuringSolveAsync<T>(MlmcOptions options, int solve, Func<Task<T>> look)
    {
        Task<T> looking = null;
        int solves = 0;
        await Problems.EstimateAsync(
            (level, y) =>
            {
                if (++solves == solve)
                {
                    looking = look().WaitAsync(TimeSpan.FromMinutes(1));
                    Task.WaitAny(looking);
                }

                return Problems.Solve(level, y);
            },
            options
        );
        return await looking;
    }

    private sealed class Listener(Action<MlmcProgress> hear) : IProgress<MlmcProgress>
    {
        public void Report(MlmcProgress value) => hear(value);
    }
}
