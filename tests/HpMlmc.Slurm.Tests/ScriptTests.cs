using HpMlmc.Jobs.Driving;
using HpMlmc.Jobs.Files;
using HpMlmc.Models;
using HpMlmc.Sampling;
using HpMlmc.Slurm.Scheduler;

namespace HpMlmc.Slurm.Tests;

public class ScriptTests
{
    [Test, Platform(Exclude = "Win")]
    public async Task EveryWordReachesTheProgramUnchanged()
    {
        string[] words =
        [
            "a b",
            "it's",
            "\"q\"",
            "$HOME",
            "$(echo x)",
            "`echo y`",
            "%j 100%",
            "back\\slash",
            "two\r\nlines",
            "",
            "*",
            "ünï",
        ];
        string script = BatchScript.For(
            new() { WorkerCommand = ["printf", "%s|", .. words], SetupLines = ["printf 'set up|'\r\n"] },
            new JobRole("/run's $dir", "id", null, 0),
            null
        );
        Assert.That(script, Does.Not.Contain("\r"));
        var ending = await SlurmProcess.RunAsync("bash", [], script, default);
        Assert.That(ending.Output, Is.EqualTo($"set up|{string.Join('|', words)}|"));
    }

    [TestCase("--array=0-3")]
    [TestCase("--cluster=other")]
    [TestCase("-Jname")]
    [TestCase("long")]
    public void OptionThatWouldBreakTheRunIsRefusedByName(string option) =>
        Assert.That(
            () => new SlurmResources { SbatchOptions = [option] }.Check(),
            Throws.ArgumentException.With.Message.Contains(option)
        );

    [Test]
    public void WhatSlurmCannotCarryIsRefusedByName()
    {
        Assert.That(
            () => new BatchScheduler(new(), null).Check(@"/a\b"),
            Throws.ArgumentException.With.Message.Contains(@"/a\b")
        );
        Assert.That(
            () => new SlurmExecutor(new() { JobName = "a\nb" }),
            Throws.ArgumentException.With.Message.Contains("job name")
        );
    }

    [TestCase(null, null, 10)]
    [TestCase(6.0, null, 5)]
    [TestCase(1e4, null, 250)]
    [TestCase(null, 25, 25)]
    [TestCase(1.0, 5, 10)]
    [TestCase(1e-3, 5, 1)]
    public void TasksTakeTheirTimeAndCoverEverySampleOnce(double? seconds, int? slots, int expected)
    {
        SampleRange[] gaps = [new(new(Group.Alone(0)), 3, 303), new(new(Group.Alone(0), Design: 1), 0, 700)];
        var tasks = TaskSizing.Split(gaps, new TaskShape(seconds, Width: 4, Seconds: 300, slots));
        Assert.That(tasks, Has.Count.EqualTo(expected));
        Assert.That(tasks.Select(task => task.Sum(range => range.Count)), Has.All.EqualTo(1000 / expected));
        Assert.That(TaskSizing.Except(gaps, tasks.SelectMany(task => task)), Is.Empty);
    }
}
