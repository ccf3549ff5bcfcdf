using System.Collections.Immutable;

namespace HpMlmc;

/// <summary>
/// One quantity's values in one sample. The quantity's mean is the sum of weight · (fine − coarse) over all samples.
/// </summary>
public sealed class KeptValue
{
    internal KeptValue(ImmutableArray<double> fine, ImmutableArray<double> coarse, double weight) =>
        (Fine, Coarse, Weight) = (fine, coarse, weight);

    /// <summary>The values on the sample's level.</summary>
    public ImmutableArray<double> Fine { get; }

    /// <summary>
    /// The values on the level below, carried to the same places. They are 0 on level 0 and in a sample that
    /// <see cref="SampleId.IsUnpaired"/>. Those of a <see cref="SampleId.CoarseLevel"/> include that level's weight.
    /// </summary>
    public ImmutableArray<double> Coarse { get; }

    /// <summary>
    /// The sample's weight in the mean. Under plain sampling it is one over its level's samples. Where the mean rests
    /// on a fit, the weights are tilted to give that mean, and some may be negative.
    /// </summary>
    public double Weight { get; }
}
