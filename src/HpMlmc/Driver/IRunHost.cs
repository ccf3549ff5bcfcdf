using HpMlmc.Options;
using HpMlmc.Storage;

namespace HpMlmc.Driver;

/// <summary>What the driver asks of a <see cref="SampleExecutor"/>.</summary>
internal interface IRunHost
{
    /// <summary>Wraps the whole run, before its directory is touched. A worker does its task here instead.</summary>
    Task<MlmcResult> HostAsync(Study study, Func<Study, Task<MlmcResult>> run, CancellationToken cancellation);

    /// <summary>Adds what earlier jobs have saved to a run just opened, so that its check covers those too.</summary>
    void ReadSaved(RunStore store);

    /// <summary>Fills the gaps of an iteration. On cancellation it returns with what has finished.</summary>
    /// <returns>Null, or a message if the work goes on without this process.</returns>
    Task<string?> RunAsync(Execution execution, CancellationToken cancellation);
}
