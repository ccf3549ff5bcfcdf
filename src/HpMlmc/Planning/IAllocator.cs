using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>Shares samples among the levels, for one way of sampling. The planner decides when to ask.</summary>
internal interface IAllocator
{
    /// <summary>The target that gives a level at least so many samples.</summary>
    /// <param name="level">The level, or null if it has no samples yet.</param>
    /// <param name="samples">The samples that it should have.</param>
    LevelTarget AtLeast(LevelCost? level, long samples);

    /// <summary>
    /// The next targets on the way to the goals. Some level gains samples unless every goal is sampled.
    /// </summary>
    /// <param name="standing">The run so far, and its goals.</param>
    /// <param name="zeta">Each level's ζ.</param>
    IReadOnlyList<Allocation> Allocate(Standing standing, IReadOnlyList<double> zeta);

    /// <summary>The samples that each level will have when the goals are sampled, with no cap.</summary>
    double[] Project(Standing standing);
}
