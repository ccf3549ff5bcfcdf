using HpMlmc.Statistics;

namespace HpMlmc;

/// <summary>One sample of a run, as a <see cref="SampleTable"/> has it.</summary>
public sealed class KeptSample
{
    internal KeptSample() { }

    /// <summary>Which sample it is.</summary>
    public SampleId Id { get; internal init; }

    /// <summary>Its inputs. They are empty for a coupled sampler.</summary>
    public InputSample Input { get; internal init; }

    /// <summary>Its work: what the options state or the solves reported, or else its measured core-seconds.</summary>
    public double Work { get; internal init; }

    /// <summary>The values of each of <see cref="SampleTable.Quantities"/>.</summary>
    public IReadOnlyList<KeptValue> Values { get; internal init; } = [];
}
