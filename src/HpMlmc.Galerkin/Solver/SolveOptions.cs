using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>How far a solve goes, and what it records on the way.</summary>
public sealed record SolveOptions
{
    private const int MaxThreads = 1024;
    private const long MaxRecords = 1 << 26;

    /// <summary>The time at which the solve ends. It starts at 0, unless it continues another.</summary>
    public required double EndTime
    {
        get;
        init => field = Require.AtLeast(0, value, nameof(EndTime));
    }

    /// <summary>
    /// The most threads to use, from 1 to 1,024. A small mesh uses fewer. The result does not depend on it.
    /// </summary>
    public int Threads
    {
        get;
        init =>
            field = value is >= 1 and <= MaxThreads
                ? value
                : throw new ArgumentOutOfRangeException(
                    nameof(Threads),
                    Invariant($"Threads must be from 1 to {MaxThreads}, not {value}.")
                );
    } = 1;

    /// <summary>
    /// The ascending times at which the probes and the forces are recorded. Steps are shortened to meet them.
    /// </summary>
    public IReadOnlyList<double> SampleTimes { get; init; } = [];

    /// <summary>The points at which the state is recorded. Samples times probes may be at most 2²⁶.</summary>
    public IReadOnlyList<Point> Probes { get; init; } = [];

    /// <summary>When to look at the whole flow on the way, or null.</summary>
    public Snapshots? Snapshots { get; init; }

    /// <summary>When a steady solve ends, or null for a solve in time. <see cref="Until"/> sets it.</summary>
    internal Settling? Settling { get; private init; }

    /// <summary>A solution to start from in place of the initial state, or null.</summary>
    /// <remarks>
    /// It may have any mesh, degree and deformation. Points correspond by where they lie in the undeformed meshes, and
    /// those outside its domain take the initial state.
    /// </remarks>
    public FlowSolution? Start { get; init; }

    /// <summary>A solution to go on from with its clock, or null.</summary>
    /// <remarks>
    /// With the same discretization and problem, and from one of the sample times, the result has the bits of a solve
    /// that was never stopped. Sample times before the solution's time must be those that it recorded, with the same
    /// probes. On another discretization or with another gas, the running means of sponges start anew.
    /// </remarks>
    public FlowSolution? Continue { get; init; }

    /// <summary>Is given the solution at each sample time, or is null.</summary>
    internal Action<FlowSolution>? AtSampleTimes { get; init; }

    /// <summary>Whether the solution needs no exact state, since nothing will go on from it.</summary>
    internal bool IsFinal { get; init; }

    /// <summary>What a file holds, in place of <see cref="Continue"/>.</summary>
    internal Checkpoint? Loaded { get; init; }

    /// <summary>The options of a steady solve, in which functions of time are given the time 0.</summary>
    /// <param name="settling">When the flow counts as steady.</param>
    public static SolveOptions Until(Settling settling) =>
        new() { EndTime = 0, Settling = settling ?? throw new ArgumentNullException(nameof(settling)) };

    /// <summary>Replaces <see cref="Threads"/> by a count that is asked for before each step.</summary>
    internal Func<int>? AvailableThreads { get; init; }

    internal int ThreadsNow() => AvailableThreads?.Invoke() ?? Threads;

    internal void Check()
    {
        if (SampleTimes is null || Probes is null)
        {
            throw new ArgumentException("The sample times and the probes may be empty, but not null.");
        }

        if (Settling is not null && (EndTime > 0 || SampleTimes.Count > 0 || Probes.Count > 0 || Snapshots is not null))
        {
            throw new ArgumentException(
                "A steady solve has no end time, sample times or probes, and no snapshots. "
                    + $"Read points with {nameof(FlowSolution.At)}."
            );
        }

        if (Continue is not null && (Start is not null || Settling is not null))
        {
            throw new ArgumentException("A solve that continues another has no Start, and is not steady.");
        }

        if (Continue?.Time > EndTime)
        {
            throw new ArgumentException(
                Invariant($"The end time {EndTime} lies before the time {Continue.Time} of the solution to continue.")
            );
        }

        if ((long)SampleTimes.Count * Math.Max(Probes.Count, 1) > MaxRecords)
        {
            throw new ArgumentException(
                Invariant($"{SampleTimes.Count} samples of {Probes.Count} probes are more than {MaxRecords} values.")
            );
        }

        RequireAscending(SampleTimes, "sample times");
        RequireAscending(Snapshots?.Times ?? [], "snapshots' times");
    }

    private void RequireAscending(IReadOnlyList<double> times, string name)
    {
        for (int i = 0; i < times.Count; i++)
        {
            if (!(times[i] <= EndTime && (i == 0 ? times[i] >= 0 : times[i] > times[i - 1])))
            {
                throw new ArgumentException(
                    Invariant($"The {name} must ascend from 0 to at most {EndTime}, but number {i} is {times[i]}.")
                );
            }
        }
    }
}
