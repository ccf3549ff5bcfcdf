using HpMlmc.Sampling;

namespace HpMlmc.Jobs.Driving;

/// <summary>What decides the size of a level's tasks.</summary>
/// <param name="SecondsPerSample">A sample's time on the clock, or null if the level has never been timed.</param>
/// <param name="Width">How many samples a task computes at once.</param>
/// <param name="Seconds">How long a task should take at most.</param>
/// <param name="Slots">How many tasks can run at once with no wait, or null in a queue.</param>
internal sealed record TaskShape(double? SecondsPerSample, int Width, double Seconds, int? Slots = null);

/// <summary>Shares a level's samples among tasks. How it does so changes no bit of the result.</summary>
internal static class TaskSizing
{
    // Each task leaves a few files. Beyond this many, tasks grow longer instead.
    private const int MostTasks = 10_000;

    // The most tasks for a level that has never been timed. If they prove too long, they still give a timing.
    private const int UntimedTasks = 10;

    // Where cores are at hand, each gets this many tasks, so that they end at about the same time.
    private const int Waves = 2;

    // A shorter task spends more on starting its process than it gains by running beside others.
    private const double ShortestSeconds = 2;

    public static List<SampleRange[]> Split(IReadOnlyList<SampleRange> gaps, TaskShape shape)
    {
        long left = gaps.Sum(gap => gap.Count);
        double perTask = (double)left / (shape.Slots ?? UntimedTasks);
        if (shape.SecondsPerSample is { } measured)
        {
            double filling = shape.Slots is null
                ? double.MaxValue
                : Math.Max(ShortestSeconds, measured * perTask / (Waves * shape.Width));
            perTask = shape.Width * Math.Floor(Math.Min(shape.Seconds, filling) / measured);
        }

        int count = (int)Math.Min(Math.Ceiling(left / Math.Max(perTask, shape.Width)), MostTasks);
        var pending = new Stack<SampleRange>(gaps.Reverse());
        List<SampleRange[]> tasks = [];
        for (count = Math.Max(count, 1); count > 0; count--)
        {
            List<SampleRange> task = [];
            for (long wanted = (left + count - 1) / count; wanted > 0; wanted -= task[^1].Count, left -= task[^1].Count)
            {
                var gap = pending.Pop();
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

    /// <summary>The parts of the gaps that nobody is working on.</summary>
    public static IEnumerable<SampleRange> Open(IEnumerable<SampleRange> gaps, Census census) =>
        Except(gaps, census.Live.Concat(census.Awaited).SelectMany(task => task.Ranges));

    /// <summary>The parts of some ranges that lie in none of the others.</summary>
    public static IEnumerable<SampleRange> Except(IEnumerable<SampleRange> ranges, IEnumerable<SampleRange> others)
    {
        var covered = others.OrderBy(other => other.Start).ToLookup(other => other.Stream);
        return ranges.SelectMany(range => range.Without(covered[range.Stream]));
    }
}
