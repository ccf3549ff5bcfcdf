using System.Diagnostics;

namespace HpMlmc.External.Tests;

[Parallelizable(ParallelScope.Children)]
public class FaultTests
{
    // These have lost their parent and hold no stream. One has left its session and folder, and one has no environment.
    private const string Orphans = """
        (cd /; setsid sleep 600 >/dev/null 2>&1 & echo $! >> "$HOME/pids")
        (env -i sleep 600 >/dev/null 2>&1 & echo $! >> "$HOME/pids")

        """;

    // One child is deaf to SIGTERM, and one has left its folder and has no environment.
    private const string Children =
        Orphans
        + """
            echo $$ >> "$HOME/pids"
            (trap '' TERM; exec sleep 600) & echo $! >> "$HOME/pids"
            env -i -C / sleep 600 & echo $! >> "$HOME/pids"
            """;

    private const string Child = """sleep 600 & echo $! >> "$HOME/pids" """;

    private static readonly MlmcOptions Pilot = new() { PilotSamples = [8], Threads = 1 };

    [TestCase(Children + "\necho waiting; wait", "past its time limit of 3 s", "    waiting", TestName = "Hang")]
    [TestCase(
        Child + "\necho bad step >&2; kill -SEGV $$",
        "exit code 139 (SIGSEGV",
        "    bad step",
        TestName = "Segfault"
    )]
    [TestCase(Child + "\nyes flood | head -c 1000000000", "limit of 100 MB", "    flood", TestName = "Flood")]
    [TestCase(
        Child + "\nhead -c 1000000000 /dev/zero >&2",
        "limit of 100 MB",
        "error output",
        TestName = "FloodOfOneLine"
    )]
    [TestCase(
        Child + "\necho NaN",
        "'NaN', which is a value that is not finite",
        "exit code 0",
        TestName = "NotFinite"
    )]
    [TestCase(Child, "no result: its output is empty", "exit code 0", TestName = "NoResult")]
    [TestCase(Orphans + "echo done", "'done', which is not a number", "exit code 0", TestName = "NoResultAndOrphans")]
    [TestCase(Orphans + "kill -ABRT $$", "SIGABRT", "exit code 134", TestName = "CrashAndOrphans")]
    [TestCase(Child + "\necho 1; exit 3", "exit code 3", "    1", TestName = "ResultAndExitCode")]
    public async Task FaultIsNamedLeavesNoProcessAndLosesNoWork(string fault, string cause, string detail)
    {
        using var bench = new Workbench();
        var model = Model(bench, fault);
        var options = Pilot with
        {
            RunDirectory = bench["run"],
            MaxSolveTime = _ => TimeSpan.FromSeconds(cause.Contains("time limit") ? 3 : 300),
        };
        var failure = await Caught.Async<SampleFailedException>(() => Mlmc.EstimateAsync(model, options));
        string kept = ((ExternalProgramException)failure.InnerException).Folder;

        Assert.That(
            failure.Message,
            Does.Contain("level 0, sample 5").And.Contain(cause).And.Contain(detail).And.Contain(kept)
        );
        Assert.That(failure.Message, Has.Length.LessThan(4000));
        Assert.That(bench.Survivors(), Is.Empty);
        Assert.That(bench.Folders, Is.EqualTo(new[] { kept }));
        Assert.That(Mlmc.Open(bench["run"]).Levels[0].Samples, Is.EqualTo(5));

        var resumed = await Mlmc.EstimateAsync(model, options with { SamplesToSkip = [failure.Sample] });
        Assert.That((resumed.Levels[0].Samples, resumed.SkippedSamples), Is.EqualTo((8, 1)));
    }

    [Test]
    public async Task StoppedRunEndsTheWholeTreeAndKeepsNoFolder([Values] bool byTime)
    {
        using var bench = new Workbench();
        var model = Model(bench, Children + "\ntouch \"$HOME/hangs\"; wait");
        var options = Pilot with { MaxSkippedSamples = 5 };

        async Task<MlmcResult> CancelAsync()
        {
            using var source = new CancellationTokenSource();
            var run = Mlmc.EstimateAsync(model, options, null, source.Token);
            while (!run.IsCompleted && !source.IsCancellationRequested)
            {
                await (File.Exists(bench["hangs"]) ? source.CancelAsync() : Task.Delay(20));
            }

            return await run;
        }

        // On a busy machine the time may be up before the sample hangs. The run is then repeated with twice as much.
        async Task<MlmcResult> RunOutOfTimeAsync(int seconds)
        {
            var ended = await Mlmc.EstimateAsync(model, options with { MaxTime = TimeSpan.FromSeconds(seconds) });
            return File.Exists(bench["hangs"]) || seconds > 60 ? ended : await RunOutOfTimeAsync(2 * seconds);
        }

        var result = await (byTime ? RunOutOfTimeAsync(2) : CancelAsync());
        Assert.That(result.StopReason, Is.EqualTo(byTime ? StopReason.TimeBudget : StopReason.Cancelled));
        Assert.That((result.Levels[0].Samples, result.SkippedSamples), Is.EqualTo((5, 0)));
        Assert.That(bench.Survivors(), Is.Empty);
        Assert.That(bench.Folders, Is.Empty);
    }

    // The processes of a short solve are sought in another way than those of a long one.
    [TestCase("")]
    [TestCase("sleep 1.1")]
    public void SolveThatSucceedsLeavesNoProcess(string work)
    {
        using var bench = new Workbench();
        var program = new ExternalProgram(bench.Script($"{Orphans}{work}\necho 7"))
        {
            Levels = [new()],
            WorkDirectory = bench["solves"],
        };
        Assert.That(Workbench.Solve(program, output => output.Number()), Is.EqualTo(7));
        Assert.That(bench.Survivors(), Is.Empty);
        Assert.That(bench.Folders, Is.Empty);
    }

    // The later solves run while the first is being read, so that one is under way all the time.
    [TestCase(1, 1)]
    [TestCase(20, 16)]
    public void DaemonsLiveWhileAnotherSolveMayUseThemAndDoNotPileUp(int solves, int spared)
    {
        using var bench = new Workbench();
        string script = bench.Script(
            """
            [ -e "$HOME/pids" ] || exec touch "$HOME/pids"
            sleep 600 >/dev/null 2>&1 & echo $! >> "$HOME/pids"
            setsid sh -c 'echo $$ >> "$1"; touch ready; exec sleep 600' - "$HOME/pids" >/dev/null 2>&1 &
            until [ -e ready ]; do sleep 0.01; done
            """
        );
        ILevelSolver<int> solver = null;
        int started = 0;
        solver = new ExternalProgram(script) { Levels = [new()] }.Solver(_ =>
        {
            for (int left = started++ == 0 ? solves : 0; left > 0; left--)
            {
                solver.Solve(0, default, new());
            }

            return bench.Survivors().Length;
        });
        Assert.That(solver.Solve(0, default, new()), Is.EqualTo(spared));
        Assert.That(bench.Survivors(), Is.Empty);
    }

    [Test]
    public void ReaderMayWaitForAChildInTheBackground()
    {
        using var bench = new Workbench();
        string script = bench.Script("(until [ -e asked ]; do sleep 0.02; done; touch answer) >/dev/null 2>&1 &");
        static bool Ask(ProgramOutput output)
        {
            File.WriteAllText(Path.Combine(output.Folder, "asked"), "");
            return SpinWait.SpinUntil(
                () => File.Exists(Path.Combine(output.Folder, "answer")),
                TimeSpan.FromMinutes(1)
            );
        }

        Assert.That(Workbench.Solve(new(script) { Levels = [new()] }, Ask), Is.True);
    }

    [Test]
    public async Task ProcessThatOnlyLooksIntoTheFolderIsSpared()
    {
        using var bench = new Workbench();
        var model = Model(bench, "touch \"$HOME/waits\"; until [ -e seen ]; do sleep 0.05; done; exit 1");
        var run = Caught.Async<SampleFailedException>(() => Mlmc.EstimateAsync(model, Pilot));
        SpinWait.SpinUntil(() => File.Exists(bench["waits"]) || run.IsCompleted);

        // Like a user's command, it has a process group of its own and a parent that lives.
        using var onlooker = Process.Start(
            new ProcessStartInfo("setsid", ["sh", "-c", "touch seen; exec sleep 600"])
            {
                WorkingDirectory = bench.Folders.Single(),
            }
        );
        await run;
        bool wasEnded = onlooker.HasExited;
        onlooker.Kill();
        Assert.That(wasEnded, Is.False);
    }

    [Test]
    public async Task SignalThatReachesTheProgramFirstIsNoFailure()
    {
        using var bench = new Workbench();
        using var source = new CancellationTokenSource();
        var model = Model(bench, "touch \"$HOME/signalled\"; kill -TERM $$");
        var run = Mlmc.EstimateAsync(model, Pilot with { MaxSkippedSamples = 5 }, null, source.Token);
        SpinWait.SpinUntil(() => File.Exists(bench["signalled"]) || run.IsCompleted);
        Thread.Sleep(300);
        source.Cancel();
        Assert.That(((await run).StopReason, (await run).SkippedSamples), Is.EqualTo((StopReason.Cancelled, 0)));
    }

    [Test]
    public async Task ProgramThatCannotStartSkipsNothing()
    {
        using var bench = new Workbench();
        var model = Calling(bench, bench.Write("not executable", ""));
        var failure = await Caught.Async<SolverUnavailableException>(() =>
            Mlmc.EstimateAsync(model, Pilot with { MaxSkippedSamples = 5 })
        );
        Assert.That(failure.Message, Does.Contain("not executable").And.Contain("Permission denied"));
        Assert.That(failure.PartialResult.SkippedSamples, Is.Zero);
        Assert.That(bench.Folders, Is.Empty);
    }

    [TestCase("echo 1\n", "first line such as")]
    [TestCase("#!/bin/sh\r\necho 1\r\n", "as on Windows")]
    public void ScriptThatCannotStartIsExplained(string text, string advice)
    {
        using var bench = new Workbench();
        string script = bench.Executable("solve it", text);
        Assert.That(
            () => Workbench.Solve(new(script) { Levels = [new()] }, output => 0),
            Throws.TypeOf<SolverUnavailableException>().With.Message.Contains(advice)
        );
    }

    [Test]
    public void OwnReaderThatGivesNaNKeepsTheFolder()
    {
        using var bench = new Workbench();
        var program = new ExternalProgram("true") { Levels = [new()], WorkDirectory = bench["solves"] };
        var failure = Assert.Throws<ExternalProgramException>(() =>
            Workbench.Solve(program, _ => new[] { 1, double.NaN })
        );
        Assert.That(bench.Folders, Is.EqualTo(new[] { failure.Folder }));
    }

    /// <summary>A program that prints its input, but does something else on sample 5.</summary>
    private static MlmcModel Model(Workbench bench, string fault)
    {
        string script = bench.Script($"if [ $1 = level0-sample5 ]; then\n{fault}\nelse echo $2; fi");
        return Calling(bench, script);
    }

    private static MlmcModel Calling(Workbench bench, string path) =>
        new ExternalProgram(path, "{{ sample }}", "{{ a }}")
        {
            Levels = [new()],
            WorkDirectory = bench["solves"],
        }.Model(Problems.Inputs, output => output.Number());
}
