using HpMlmc.Analysis;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Statistics;

namespace HpMlmc.Planning;

/// <summary>A design that tells the planner what more of its samples would buy.</summary>
internal interface IPlannedDesign : IInputDesign
{
    /// <summary>Whether the study's model and options allow it.</summary>
    bool IsOffered { get; }

    /// <summary>
    /// The p with which a term's variance is expected to fall as n^−p with the points n. From ζ = 0 to 1 it goes from
    /// the observed rate to the fastest, which asks for the fewest samples.
    /// </summary>
    double Rate(Goal goal, int term, double zeta) => 1;

    /// <summary>The counts that a search tries next, from those that it started with and those it has now.</summary>
    SampleCounts Step(Forecast forecast, SampleCounts least, SampleCounts now);

    /// <summary>The least counts with more of this design, up to a total, that may meet a bound.</summary>
    IEnumerable<SampleCounts> Candidates(Forecast forecast, SampleCounts least, double most, double allowed);

    /// <summary>Takes some of the samples that a rule adds to a group. Independent samples take the rest.</summary>
    SampleCounts TopUp(Group group, SampleCounts sampled, double missing) => sampled;

    /// <summary>What the base must have at least, if a search has found some counts for it.</summary>
    SampleCounts LeastOnBase(Goal goal, Forecast forecast, SampleCounts least, SampleCounts found) => least;

    /// <summary>What a new base starts with beside its warm-up, given what its forecast counted on.</summary>
    Extent OnNewBase(Group group, Extent forecast) => default;
}

/// <summary>The design whose samples are bought for a fit, and are placed by what the run has learnt.</summary>
internal interface IPlacingDesign : IPlannedDesign
{
    /// <summary>The most samples that it can keep of a group.</summary>
    int Capacity(Group group);

    /// <summary>The most that are worth having for a tail, or for anything else.</summary>
    int Capacity(Group group, bool isForTails);

    /// <summary>The samples that a group lacks before a fit to it can be believed.</summary>
    double Lacking(RunState state, Group group);

    /// <summary>The law for so many further samples of a group, or null for the design's usual one.</summary>
    NormalPart[]? Place(RunState state, Group group, long count);
}

/// <summary>A design whose gain cannot be foretold before a term has some of its samples.</summary>
internal interface ITriedDesign : IPlannedDesign
{
    /// <summary>What is tried, in words for the user.</summary>
    string Description { get; }

    /// <summary>A few samples that show what the design gains, given what each term would otherwise end with.</summary>
    Purchase Trial(Standing standing, IReadOnlyList<double> totals);
}
