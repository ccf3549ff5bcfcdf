using HpMlmc.Jobs.Worker;
using HpMlmc.Slurm.Scheduler;
using HpMlmc.Storage;

namespace HpMlmc.Slurm.Tests;

public class ProgressTests : EllipticFixture
{
    [Test]
    public async Task DetachedRunShowsWhatItsTasksHaveSavedAndWhetherAnyWorks()
    {
        var slurm = new FakeSlurm(Problems.Elliptic, Options) { Fate = _ => "PENDING" };
        await Mlmc.EstimateAsync(Problems.Elliptic, slurm.Options(new() { Detach = true }));
        var waiting = Mlmc.Open(Scratch.Path).Progress;
        Assert.That(waiting.Finished, Is.EqualTo(new[] { 0, 0, 0 }));
        Assert.That(waiting.Status, Does.Contain("Nothing is working").And.Contain("queue"));
        Assert.That(waiting.TimeLeft, Is.Null);

        // No driver merges what these tasks save. The last one looks at the run from within its first solve.
        MlmcProgress working = null;
        var model = MlmcModel.Create(Problems.Inputs, (level, y) =>
        {
            working ??= Mlmc.Open(Scratch.Path).Progress;
            return Problems.Solve(level, y);
        });
        var scheduler = new BatchScheduler(new(), (_, _, _, _) => Task.FromResult((1, "", "")));
        foreach (var task in slurm.Own.OrderBy(task => task.Submission.Name))
        {
            working = null;
            var study = new HpMlmc.Options.Study(model, Options, Designs.DesignRegistry.For);
            await TaskWorker.RunAsync(study, scheduler, task.Submission, task.Index, false, default);
        }

        Assert.That(working.Finished.Take(2), Is.EqualTo(new[] { 100, 10 }));
        Assert.That(working.Status, Is.EqualTo("1 task is at work"));
        Assert.That(working.TimeLeft, Is.GreaterThan(TimeSpan.Zero));

        var done = Mlmc.Open(Scratch.Path).Progress;
        Assert.That(done.Finished, Is.EqualTo(new[] { 100, 10, 3 }).And.EqualTo(done.Planned));
        Assert.That(done.Status, Does.Contain("Nothing is working"));
        Assert.That(new StoredSolves(Scratch.Path).Read(out _).Count(), Is.EqualTo(100 + (2 * 13)));
    }
}
