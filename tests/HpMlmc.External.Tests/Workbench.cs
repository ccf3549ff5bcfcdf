using System.Diagnostics;
using HpMlmc.Statistics;

namespace HpMlmc.External.Tests;

/// <summary>A directory with a name that a shell would misread, for a test's scripts and its solves' folders.</summary>
internal sealed class Workbench : IDisposable
{
    public const string Awkward = "a b 'c' \"d\" $(touch e) `f` ünï;*";

    private readonly ScratchDirectory _scratch = new();

    public Workbench()
    {
        if (!OperatingSystem.IsLinux())
        {
            throw OutsideTool.Missing("Linux");
        }

        Directory.CreateDirectory(this["solves"]);
    }

    public string[] Folders => Directory.GetDirectories(this["solves"]);

    public string this[string name] => Path.Combine(_scratch[Awkward], name);

    /// <summary>Solves once on level 0, with no estimator around it.</summary>
    public static T Solve<T>(ExternalProgram program, Func<ProgramOutput, T> read, InputSample input = default) =>
        program.Solver(read).Solve(0, input, new SolveContext());

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name]));
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>A shell script, in which $HOME is this directory.</summary>
    public string Script(string body, string name = "solve it") =>
        Executable(name, $"#!/bin/sh\nHOME=${{0%/*}}\n{body}\n");

    public string Executable(string name, string text)
    {
        // Another process writes it. If this one did, a child that another test forks meanwhile would inherit the open
        // file, and starting the script would fail with "Text file busy".
        string draft = Write($"{name}.draft", text);
        using var install = Process.Start("install", ["-m", "700", draft, this[name]]);
        install.WaitForExit();
        Assert.That(install.ExitCode, Is.Zero);
        File.Delete(draft);
        return this[name];
    }

    /// <summary>Of the processes whose ids a script has added to the file "pids", those that still run.</summary>
    public string[] Survivors() => [.. File.ReadAllLines(this["pids"]).Where(IsRunning)];

    public void Dispose() => _scratch.Dispose();

    private static bool IsRunning(string id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ");
        }
        catch (IOException)
        {
            return false;
        }
    }
}
