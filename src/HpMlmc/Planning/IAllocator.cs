namespace HpMlmc.Planning;

/// <summary>Shares samples among the levels, for one way of sampling. The planner decides when to ask.</summary>
internal interface IAllocator
{
    /// <summary>The next targets, given each term's ζ. Some term gains samples unless every goal is sampled.</summary>
    IReadOnlyList<Allocation> Allocate(Standing standing, IReadOnlyList<double> zeta);

    /// <summary>The samples that each level will have when the goals are sampled, with no cap.</summary>
    double[] Project(Standing standing);
}
