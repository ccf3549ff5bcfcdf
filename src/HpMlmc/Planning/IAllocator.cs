using HpMlmc.Analysis;
using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>Shares samples among the levels, for one way of sampling. The planner decides when to ask.</summary>
internal interface IAllocator
{
    /// <summary>The target that gives a level at least so many samples, for warm-ups and guards.</summary>
    /// <param name="level">The level's state, or null if it has no samples yet.</param>
    /// <param name="samples">The samples that it should have.</param>
    LevelTarget AtLeast(LevelState? level, long samples);

    /// <summary>The next targets on the way to the goals. Some level must gain samples unless every goal is sampled.</summary>
    /// <param name="state">The run so far.</param>
    /// <param name="goals">The tolerances to reach.</param>
    /// <param name="zeta">Each level's ζ.</param>
    IReadOnlyList<Allocation> Allocate(RunState state, IReadOnlyList<Goal> goals, IReadOnlyList<double> zeta);

    /// <summary>The samples that each level will have when the goals are met, with no cap.</summary>
    double[] Project(RunState state, IReadOnlyList<Goal> goals);

    /// <summary>Whether a goal would ask a level for more samples if its correction had another variance.</summary>
    bool WouldAddTo(RunState state, Goal goal, int level, double variance);
}
