namespace HpMlmc.Galerkin.Stepping;

/// <summary>A job in one stage. It holds all that a thread needs to start, so that a list of them reads fast.</summary>
/// <param name="Run">The job's work.</param>
/// <param name="Job">The job's index.</param>
/// <param name="Stage">The stage.</param>
/// <param name="NextBatch">The next batch whose volume terms the same thread computes.</param>
internal readonly record struct Turn(Action<Worker, Stage> Run, int Job, Stage Stage, ElementBatch? NextBatch)
{
    /// <summary>The turns of jobs that one thread runs in the given order.</summary>
    public static Turn[] Of(IEnumerable<(Job Job, Stage Stage)> order)
    {
        var jobs = order.ToArray();
        var turns = new Turn[jobs.Length];
        ElementBatch? next = null;
        for (var i = jobs.Length - 1; i >= 0; i--)
        {
            turns[i] = new(jobs[i].Job.Run, jobs[i].Job.Index, jobs[i].Stage, next);
            next = jobs[i].Job.Loads ?? next;
        }

        return turns;
    }
}
