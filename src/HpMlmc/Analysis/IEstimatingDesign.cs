using System.Collections.ObjectModel;
using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis;

/// <summary>A design whose samples estimate a group's term.</summary>
internal interface IEstimatingDesign : IInputDesign
{
    /// <summary>Takes up a group's finished samples: the blocks of each copy, in the order of their indices.</summary>
    ISampleSet Collect(Group group, IReadOnlyList<IReadOnlyList<SampleBlock>> copies);

    /// <summary>Adds what a result says of the design on a level, given its share in the term of the mean.</summary>
    LevelSummary Describe(LevelSummary summary, GroupState samples, double share) => summary;
}

/// <summary>A group's finished samples of one design.</summary>
internal interface ISampleSet
{
    /// <summary>The samples that an estimate can rest on. There are none while they are too few.</summary>
    Extent Size { get; }

    /// <summary>The moments that as many independent samples would be expected to have.</summary>
    IEnumerable<SampleBlock> AsIndependent { get; }

    /// <summary>The blocks whose kept rows make up the mean, and the weight of each of their samples.</summary>
    IReadOnlyDictionary<SampleBlock, double> Weights => ReadOnlyDictionary<SampleBlock, double>.Empty;

    /// <summary>Whether its estimates are so slow that they are worth keeping for the next iteration.</summary>
    bool IsCostly => false;

    /// <summary>The solves that its estimates rest on, if those are not just its own at the inputs' law.</summary>
    LocatedSolves? Located(GroupState group) => null;

    /// <summary>Estimates a term, given how all the group's samples scatter, or gives null if these cannot.</summary>
    TermEstimate? Estimate(ITelescopingSum sum, GroupState group, Scatter single);

    /// <summary>The same samples as if they had not solved the coarser level, given that view of a block.</summary>
    ISampleSet WithoutCoarse(Func<SampleBlock, SampleBlock> view);
}

/// <summary>One design's estimate of a term.</summary>
/// <param name="Values">Computes the estimate, which a forecast does not need.</param>
/// <param name="Error">What the samples show of its error, or null if it is that of independent samples.</param>
/// <param name="Spread">Computes the variance of each value, if the design can tell them apart.</param>
internal sealed record TermEstimate(Func<double[]> Values, DesignError? Error = null, Func<double[]>? Spread = null);
