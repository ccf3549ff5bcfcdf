using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>The times at which a solve hands out its solution so far, and what to do with it.</summary>
public sealed class Snapshots
{
    private const int MostTimes = 1 << 20;

    /// <summary>Calls a function at each time. The steps are shortened to meet the times.</summary>
    /// <param name="times">At most 2²⁰ ascending times, up to the solve's end.</param>
    /// <param name="take">Is given the solution, which it may keep. The solve waits for it.</param>
    public Snapshots(IEnumerable<double> times, Action<FlowSolution> take)
    {
        ArgumentNullException.ThrowIfNull(times);
        (Times, Take) = ([.. times.Take(MostTimes + 1)], take ?? throw new ArgumentNullException(nameof(take)));
        if (Times.Length > MostTimes)
        {
            throw new ArgumentException(Invariant($"A solve takes at most {MostTimes} snapshots."), nameof(times));
        }
    }

    internal double[] Times { get; }

    internal Action<FlowSolution> Take { get; }
}
