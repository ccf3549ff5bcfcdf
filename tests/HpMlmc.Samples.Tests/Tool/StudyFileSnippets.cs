using System.Diagnostics;

namespace HpMlmc.Samples.Tests;

[Platform("Linux")]
public class StudyFileSnippets : ScratchFixture
{
    [SetUp]
    public void WriteFiles()
    {
        File.WriteAllText(Scratch["study.toml"], Manual.Block("shield.toml"));
        File.WriteAllText(Scratch["shield.py"], Manual.Block("shield.py"));
    }

    [Test]
    public async Task HeatShieldPassesItsCheck() =>
        Assert.That(await ShellAsync(Manual.Block("tool-check")), Does.Contain("shield.py 8 1 600").And.Contain("= 2"));

    // It starts Python a thousand times.
    [Test, Explicit, Category("Slow")]
    public async Task HeatShieldRunsAndIsReadInPython()
    {
        await ShellAsync(Manual.Block("tool-run"));
        File.WriteAllText(Scratch["read.py"], Manual.Block("read-results"));
        Console.Write(await ShellAsync("python3 read.py"));
        Manual.ShowsOutput("tool-results");

        // The series solution gives this mean.
        Assert.That((double)Sample.Json(Scratch["shield"])["mean"], Is.EqualTo(246.87).Within(0.5));
    }

    private async Task<string> ShellAsync(string commands)
    {
        // A version manager's wrapper takes ten times as long to start as Python itself.
        var tool = ToolStudy.Command();
        string script = $$"""
            hpmlmc() { {{tool.FileName}} '{{tool.ArgumentList[0]}}' "$@"; }
            PATH=$(dirname "$(python3 -c 'import sys; print(sys.executable)')"):$PATH
            {{commands}}
            """;
        var start = new ProcessStartInfo("sh", ["-ec", script]) { WorkingDirectory = Scratch.Path };
        return (await Sample.RunAsync(start)).Succeeded();
    }
}
