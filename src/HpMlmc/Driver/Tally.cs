using HpMlmc.Planning;
using HpMlmc.Sampling;

namespace HpMlmc.Driver;

/// <summary>How much of a plan is done on each level, and how long the rest will take.</summary>
internal sealed class Tally
{
    private readonly long[] _timed;
    private readonly double[] _seconds;

    /// <summary>A block that lies within another counts once, as in a ledger.</summary>
    public Tally(PlannedIteration plan, IEnumerable<(SampleStream Stream, BlockOutline Block)> blocks)
    {
        int levels = plan.LevelCount;
        (Finished, _timed, _seconds) = (new long[levels], new long[levels], new double[levels]);
        Planned = [.. Enumerable.Range(0, levels).Select(plan.SamplesOn)];
        foreach (var stream in blocks.Where(one => one.Stream.Level < levels).GroupBy(one => one.Stream))
        {
            (int level, long reached) = (stream.Key.Level, 0);
            foreach (var block in stream.Select(one => one.Block).OrderBy(block => (block.Start, -block.Length)))
            {
                if (block.Start >= reached)
                {
                    reached = block.End;
                    Finished[level] += block.Length;
                    _timed[level] += block.Count;
                    _seconds[level] += block.CoreSeconds;
                }
            }
        }
    }

    public long[] Finished { get; }

    public long[] Planned { get; }

    public double CoreSeconds => _seconds.Sum();

    /// <summary>The time on the clock, or null with no core at work or a level whose time is unknown.</summary>
    /// <param name="projected">The core-seconds of the whole run, if they are known.</param>
    /// <param name="cores">The cores at work.</param>
    /// <param name="coresOfSample">How many of them one sample of a level can keep busy.</param>
    public TimeSpan? TimeLeft(double? projected, double cores, Func<int, double> coresOfSample)
    {
        (double planned, double slowest) = (0, 0);
        foreach (int level in Enumerable.Range(0, Planned.Length).Where(level => Finished[level] < Planned[level]))
        {
            double each = SecondsPerSample(level);
            planned += (Planned[level] - Finished[level]) * each;
            slowest = Math.Max(slowest, each / coresOfSample(level));
        }

        // What is unknown is NaN, which Math.Max passes on.
        double seconds = Math.Max(slowest, Math.Max(planned, (projected ?? 0) - CoreSeconds) / cores);
        return seconds < TimeSpan.MaxValue.TotalSeconds ? TimeSpan.FromSeconds(seconds) : null;
    }

    /// <summary>A level with no sample yet lies on the geometric series through two timed levels near it.</summary>
    private double SecondsPerSample(int level)
    {
        double Measured(int at) => _timed.ElementAtOrDefault(at) > 0 ? _seconds[at] / _timed[at] : double.NaN;
        double Continued(int step) => Math.Pow(Measured(level + step), 2) / Measured(level + (2 * step));
        double between = Math.Sqrt(Measured(level - 1) * Measured(level + 1));
        return new[] { Measured(level), between, Continued(-1), Continued(1) }.FirstOrDefault(
            double.IsFinite,
            double.NaN
        );
    }
}
