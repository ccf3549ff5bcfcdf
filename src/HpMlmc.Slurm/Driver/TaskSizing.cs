using HpMlmc.Sampling;

namespace HpMlmc.Slurm.Driver;

/// <summary>Shares a level's samples among tasks. How it does so changes no bit of the result.</summary>
internal static class TaskSizing
{
    // Each task leaves two files. Beyond this many, tasks grow longer instead.
    private const int MostTasks = 10_000;

    // A level that has never been timed. A task that runs out of time still tells how long a sample takes.
    private const int UntimedTasks = 10;

    public static List<SampleRange[]> Split(IReadOnlyList<SampleRange> gaps, double? secondsPerSample, SlurmResources resources, TimeSpan taskTime)
    {
        long left = gaps.Sum(gap => gap.Count);
        double seconds = Math.Min(taskTime.TotalSeconds, resources.TimeLimit?.TotalSeconds / 2 ?? double.MaxValue);
        double perTask = secondsPerSample is { } measured ? resources.Cores * Math.Floor(seconds / measured) : (double)left / UntimedTasks;
        int count = (int)Math.Min(Math.Ceiling(left / Math.Max(perTask, resources.Cores)), MostTasks);
        var pending = new Stack<SampleRange>(gaps.Reverse());
        List<SampleRange[]> tasks = [];
        for (count = Math.Max(count, 1); count > 0; count--)
        {
            List<SampleRange> task = [];
            for (long wanted = (left + count - 1) / count; wanted > 0; wanted -= task[^1].Count, left -= task[^1].Count)
            {
                SampleRange gap = pending.Pop();
                task.Add(gap with { End = Math.Min(gap.End, gap.Start + wanted) });
                if (task[^1].End < gap.End)
                {
                    pending.Push(gap with { Start = task[^1].End });
                }
            }

            tasks.Add([.. task]);
        }

        return tasks;
    }

    /// <summary>The parts of some ranges that lie in none of the others.</summary>
    public static IEnumerable<SampleRange> Except(IEnumerable<SampleRange> ranges, IEnumerable<SampleRange> others)
    {
        ILookup<SampleStream, SampleRange> covered = others.OrderBy(other => other.Start).ToLookup(other => other.Stream);
        return ranges.SelectMany(range => range.Without(covered[range.Stream]));
    }
}
