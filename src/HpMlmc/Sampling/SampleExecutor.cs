using HpMlmc.Sampling;

namespace HpMlmc;

/// <summary>Runs an iteration's samples somewhere else than on this process's threads. HpMlmc.Slurm has one.</summary>
public abstract class SampleExecutor
{
    private protected SampleExecutor()
    {
    }

    /// <summary>The core-hours past which a plan with no budget is out of reach.</summary>
    internal virtual double ReachInCoreHours => 1e7;

    /// <summary>Stands around the whole run, before its directory is touched. A worker process does its task here instead.</summary>
    internal abstract Task<MlmcResult> HostAsync(Study study, Func<Study, Task<MlmcResult>> run, CancellationToken cancellation);

    /// <summary>Fills the gaps of an iteration. On cancellation it returns with what has finished.</summary>
    /// <returns>Null, or a message if the work goes on without this process.</returns>
    internal abstract Task<string?> RunAsync(Execution execution, CancellationToken cancellation);
}
