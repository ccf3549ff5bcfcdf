using System.Collections.Immutable;

namespace HpMlmc;

/// <summary>
/// One quantity's values in one sample. Its mean is the sum of weight · (fine − coarse) over all samples.
/// </summary>
/// <param name="Fine">The values on the sample's level.</param>
/// <param name="Coarse">The values on the level below, carried to the same places. They are 0 on level 0.</param>
/// <param name="Weight">
/// The sample's weight in the mean. Under plain sampling it is one over its level's samples.
/// </param>
public sealed record KeptValue(ImmutableArray<double> Fine, ImmutableArray<double> Coarse, double Weight);
