using HpMlmc.Models;
using HpMlmc.Statistics;

namespace HpMlmc.Options;

/// <summary>
/// A way to draw inputs. Each input is a pure function of the seed, the group, the copy, the index
/// and what plans have frozen.
/// </summary>
/// <remarks>A design that also estimates terms, or is planned for, implements the interfaces of those stages.</remarks>
internal interface IInputDesign
{
    /// <summary>The design of independent inputs, with which every group warms up.</summary>
    const int Independent = 0;

    /// <summary>Its number, from 0 to 63. Run directories hold it.</summary>
    int Id { get; }

    /// <summary>Whether it needs every one of its solves kept. Such samples are no part of a table.</summary>
    bool KeepsValues => false;

    InputSample Draw(Group group, int copy, long index);

    /// <summary>
    /// A sample's normal scores and the law that they were drawn from, or null if it is of no use to a fit.
    /// </summary>
    (double[] Scores, NormalMixture Law)? Locate(Group group, int copy, long index) => null;

    /// <summary>A second input for a sample, independent of its own, as Sobol′ indices need it.</summary>
    InputSample DrawPartner(int level, int copy, long index) =>
        throw new NotSupportedException("This design is not offered for Sobol′ indices.");

    /// <summary>Marks a sample's public id as one of a copy of this design.</summary>
    SampleId Mark(SampleId sample, Group group, int copy);

    /// <summary>The least extent that the design can use, and that holds another.</summary>
    Extent Balanced(Extent extent) => extent;
}
