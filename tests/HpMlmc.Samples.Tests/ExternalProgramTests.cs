namespace HpMlmc.Samples.Tests;

[Platform("Linux")]
[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public class ExternalProgramTests : ScratchFixture
{
    private string Script => Scratch["my 'solver' $(x) é.sh"];

    [Test]
    public async Task ScriptGivesTheBitsOfTheSolverInTheProcess([Values("mc", "qmc")] string sampling)
    {
        string flags = $"--tolerance 0.8 --sampling {sampling} --out";
        (await Sample.RunAsync($"ExternalProgram {flags}", Scratch["outside"])).Succeeded();
        (await Sample.RunAsync($"CustomSolver {flags}", Scratch["inside"])).Succeeded();
        Assert.That(Sample.Results(Scratch["outside"]), Is.EqualTo(Sample.Results(Scratch["inside"])));
    }

    [Test]
    public async Task EditedScriptIsRefusedUnlessItGivesTheSameValues()
    {
        (await RunAsync("")).Succeeded();
        Assert.That((await RunAsync("# Only a comment.")).Succeeded(), Does.Not.Contain("checked"));

        const string Edit = "set -- $1 0.5 $3";
        var refused = await RunAsync(Edit);
        Assert.That((refused.ExitCode, refused.Error.Contains("other values")), Is.EqualTo((1, true)));
        Assert.That((await RunAsync(Edit, "--accept-changed-model")).Succeeded(), Does.Contain("mixes both models"));
    }

    [TestCase("--max-skipped 1")]
    [TestCase("--skip 2:0")]
    public async Task HungSampleIsNamedAndCanBeLeftOut(string remedy)
    {
        // A busy machine could make a sound solve miss a short limit, so few run under one. A single thread takes
        // this sample right after two of level 0, and in the second run it fails without waiting.
        static string OnSample(string fault) => $"case $PWD in */level2-sample0-*) {fault};; esac";
        var failed = await RunAsync(OnSample("sleep 600"), "--solve-seconds 1 --threads 1");
        Assert.That(failed.ExitCode, Is.EqualTo(1));
        Assert.That(failed.Error, Does.Contain("level 2, sample 0").And.Contain("time limit of 1 s"));
        Assert.That(
            (await RunAsync(OnSample("exit 1"), remedy)).Succeeded(),
            Does.Contain("1 failed sample was skipped")
        );
    }

    [Test, Explicit, Category("Slow")]
    public async Task PlacedSolveCanBeLeftOut() =>
        Assert.That(
            (
                await RunAsync("", "--sampling auto --exceed 12:0.02 --skip 0:0:placed,1:5:fit:alone:series1")
            ).Succeeded(),
            Does.Contain("1 failed sample was skipped")
        );

    [Test, Explicit, Category("Slow")]
    public async Task LaterQuestionsNeedFewFurtherSolves()
    {
        string log = Scratch["solves"];
        File.Copy(Repository.PathOf("samples/ExternalProgram/elliptic.sh"), Script);
        File.WriteAllText(Script, File.ReadAllText(Script).Replace("#!/bin/sh", $"#!/bin/sh\necho \"$*\" >> '{log}'"));
        async Task<string[]> SolvesAsync(string flags)
        {
            File.Delete(log);
            (
                await Sample.RunAsync(
                    $"ExternalProgram --sampling auto{flags}",
                    "--program",
                    Script,
                    "--out",
                    Scratch["run"]
                )
            ).Succeeded();
            return File.ReadAllLines(log);
        }

        string[] first = await SolvesAsync("");
        string[] further = await SolvesAsync(" --sobol --exceed 12:5e-3");
        int repeats = further.Length - further.Except(first).Count();
        TestContext.Out.WriteLine($"{first.Length} solves, then {further.Length} with {repeats} repeats");
        Assert.That(further, Has.Length.AtMost(500));
        Assert.That(repeats, Is.AtMost(40));
    }

    /// <summary>Runs the sample with its own script, into which a line is put.</summary>
    private Task<Sample.Ending> RunAsync(string line, string flags = "--seed 0")
    {
        File.Copy(Repository.PathOf("samples/ExternalProgram/elliptic.sh"), Script, overwrite: true);
        File.WriteAllText(Script, File.ReadAllText(Script).Replace("#!/bin/sh", $"#!/bin/sh\n{line}"));
        return Sample.RunAsync($"ExternalProgram --tolerance 2 {flags}", "--program", Script, "--out", Scratch["run"]);
    }
}
