using HpMlmc.Sampling;
using HpMlmc.Slurm.Driver;
using HpMlmc.Slurm.Jobs;
using HpMlmc.Slurm.Scheduler;

namespace HpMlmc.Slurm.Tests;

public class ScriptTests
{
    [Test, Platform(Exclude = "Win")]
    public async Task EveryWordReachesTheProgramUnchanged()
    {
        string[] words = ["a b", "it's", "\"q\"", "$HOME", "$(echo x)", "`echo y`", "%j 100%", "back\\slash", "two\r\nlines", "", "*", "ünï"];
        string script = BatchScript.For(new() { WorkerCommand = ["printf", "%s|", .. words], SetupLines = ["printf 'set up|'\r\n"] }, "/run's $dir", null);
        Assert.That(script, Does.Not.Contain("\r"));
        Assert.That((await SlurmProcess.RunAsync("bash", [], script)).Output, Is.EqualTo($"set up|{string.Join('|', words)}|"));
    }

    [TestCase("--array=0-3")]
    [TestCase("-Jname")]
    [TestCase("long")]
    public void OptionThatWouldBreakTheRunIsRefusedByName(string option) =>
        Assert.That(() => new SlurmResources { SbatchOptions = [option] }.ToArguments(), Throws.ArgumentException.With.Message.Contains(option));

    [Test]
    public void WhatSlurmCannotCarryIsRefusedByName()
    {
        Assert.That(() => BatchScript.CheckPath(@"/a\b"), Throws.ArgumentException.With.Message.Contains(@"/a\b"));
        Assert.That(() => new SlurmExecutor(new() { JobName = "a\nb" }), Throws.ArgumentException.With.Message.Contains("job name"));
    }

    [TestCase(null, 10)]
    [TestCase(6.0, 5)]
    [TestCase(1e4, 250)]
    public void TasksTakeTheirTimeAndCoverEverySampleOnce(double? seconds, int expected)
    {
        SampleRange[] gaps = [new(new(0, 0), 3, 303), new(new(0, 1), 0, 700)];
        var tasks = TaskSizing.Split(gaps, seconds, new() { Cores = 4, TimeLimit = TimeSpan.FromMinutes(10) }, TimeSpan.FromHours(1));
        Assert.That(tasks, Has.Count.EqualTo(expected));
        Assert.That(tasks.Select(task => task.Sum(range => range.Count)), Has.All.EqualTo(1000 / expected));
        Assert.That(TaskSizing.Except(gaps, tasks.SelectMany(task => task)), Is.Empty);
    }
}
