using HpMlmc.Options;

namespace HpMlmc.Driver;

/// <summary>What the driver asks of a <see cref="SampleExecutor"/>.</summary>
internal interface IRunHost
{
    /// <summary>Stands around the whole run, before its directory is touched. A worker does its task here instead.</summary>
    Task<MlmcResult> HostAsync(Study study, Func<Study, Task<MlmcResult>> run, CancellationToken cancellation);

    /// <summary>Fills the gaps of an iteration. On cancellation it returns with what has finished.</summary>
    /// <returns>Null, or a message if the work goes on without this process.</returns>
    Task<string?> RunAsync(Execution execution, CancellationToken cancellation);
}
