using System.Collections.Immutable;
using HpMlmc.Statistics;

namespace HpMlmc;

/// <summary>What one sample gave in <see cref="Mlmc.RunSample"/>.</summary>
public sealed record SampleValues
{
    /// <summary>The sample's inputs. A coupled model has none.</summary>
    public InputSample Input { get; init; }

    /// <summary>The values of the sample's level, one quantity after another.</summary>
    public ImmutableArray<double> Fine { get; init; } = [];

    /// <summary>
    /// The values of the level below, carried into the same space. It is empty on level 0, and for a sample that
    /// <see cref="SampleId.IsUnpaired"/>.
    /// </summary>
    public ImmutableArray<double> Coarse { get; init; } = [];
}
