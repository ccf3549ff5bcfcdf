using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Storage;

namespace HpMlmc.Driver;

/// <summary>One iteration's work, as an executor gets it. Its plan is already stored.</summary>
/// <param name="Study">The model and the options.</param>
/// <param name="Iteration">The iteration's number, from 0.</param>
/// <param name="Planned">Every stream's samples from index 0 to the end of this iteration.</param>
/// <param name="Ledger">The finished samples, to which the executor adds.</param>
/// <param name="Store">The run directory, if there is one.</param>
internal sealed record Execution(
    Study Study,
    int Iteration,
    IReadOnlyList<SampleRange> Planned,
    SampleLedger Ledger,
    RunStore? Store
)
{
    /// <summary>A line for the progress reports.</summary>
    public string? Status { get; set; }

    /// <summary>The cores of the executor's tasks that are running.</summary>
    public int CoresAtWork { get; set; }

    /// <summary>The planned samples that are not finished.</summary>
    public IReadOnlyList<SampleRange> Gaps() => [.. Planned.SelectMany(Ledger.Gaps)];
}
