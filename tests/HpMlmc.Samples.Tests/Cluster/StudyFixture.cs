using System.Diagnostics;

namespace HpMlmc.Samples.Tests;

/// <summary>Runs the test study, or a sample, in a directory whose name a careless script would break on.</summary>
[Platform("Linux")]
public abstract class StudyFixture : ScratchFixture
{
    protected string Run => Scratch["it's a \"run\" $HOME %j `id` $(id) é"];

    protected string Gate => Scratch["gate"];

    /// <summary>The test study's command. Scripts made by <see cref="Script"/> come first on its path.</summary>
    protected ProcessStartInfo Study(string settings, params string[] more) =>
        WithScripts(
            Sample.Command(
                $"TestStudy {settings}",
                [$"gate={Gate}", .. more.Any(IsOut) ? more : [$"out={Run}", .. more]]
            )
        );

    /// <summary>The same command, started by another program.</summary>
    protected static ProcessStartInfo Through(ProcessStartInfo start, string program, params string[] arguments)
    {
        var outer = new ProcessStartInfo(program, [.. arguments, start.FileName, .. start.ArgumentList]);
        outer.Environment["PATH"] = start.Environment["PATH"];
        return outer;
    }

    protected ProcessStartInfo WithScripts(ProcessStartInfo start)
    {
        start.Environment["PATH"] = $"{Scratch["bin"]}:{start.Environment["PATH"]}";
        return start;
    }

    protected string Script(string name, string body)
    {
        string path = Path.Combine(Directory.CreateDirectory(Scratch["bin"]).FullName, name);
        File.WriteAllText(path, $"#!/bin/bash\ncd '{Scratch.Path}'\n{body}\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }

        return path;
    }

    /// <summary>What the test study prints when it runs on threads.</summary>
    protected async Task<string> LocalAsync(string settings, params string[] more) =>
        (await Sample.RunAsync(Study(settings, [$"out={Scratch[$"local-{Guid.NewGuid()}"]}", .. more]))).Succeeded();

    protected Task GateReachedAsync() => Sample.WaitUntilAsync(() => Task.FromResult(File.Exists(Gate + ".reached")));

    protected long[] StoredCounts() => [.. Mlmc.Open(Run).Levels.Select(level => level.Samples)];

    protected async Task AssertLocalBitsAsync(string command)
    {
        (await Sample.RunAsync($"{command} --out", Scratch["local"])).Succeeded();
        Assert.That(Sample.Results(Run), Is.EqualTo(Sample.Results(Scratch["local"])));
    }

    private static bool IsOut(string setting) => setting.StartsWith("out=");
}
