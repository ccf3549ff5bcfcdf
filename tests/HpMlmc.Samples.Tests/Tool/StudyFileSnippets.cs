using System.Diagnostics;

namespace HpMlmc.Samples.Tests;

[Platform("Linux")]
public class StudyFileSnippets : ScratchFixture
{
    [Test]
    public async Task HeatShieldRunsAndIsReadInPython()
    {
        File.WriteAllText(Scratch["study.toml"], Manual.Block("shield.toml"));
        File.WriteAllText(Scratch["shield.py"], Manual.Block("shield.py"));
        var tool = ToolStudy.Command();
        string define = $"hpmlmc() {{ {tool.FileName} '{tool.ArgumentList[0]}' \"$@\"; }}\n";

        // A version manager's wrapper takes ten times as long to start as Python itself.
        define += "PATH=$(dirname \"$(python3 -c 'import sys; print(sys.executable)')\"):$PATH\n";
        await RunAsync("sh", "-ec", define + Manual.Block("tool-check") + Manual.Block("tool-run"));
        Console.Write(await RunAsync("python3", "-c", Manual.Block("read-results")));
        Manual.ShowsOutput("tool-results");

        // The series solution gives this mean.
        Assert.That((double)Sample.Json(Scratch["shield"])["mean"], Is.EqualTo(246.87).Within(0.5));
    }

    private async Task<string> RunAsync(string program, params string[] arguments) =>
        (
            await Sample.RunAsync(new ProcessStartInfo(program, arguments) { WorkingDirectory = Scratch.Path })
        ).Succeeded();
}
