namespace HpMlmc;

/// <summary>Runs an iteration's samples somewhere else than on this process's threads.</summary>
/// <remarks>HpMlmc.Slurm has one, and <c>HpMlmc.Jobs.JobExecutor</c> makes one of any other scheduler.</remarks>
public abstract class SampleExecutor
{
    private protected SampleExecutor() { }

    /// <summary>The core-hours past which a plan with no budget is out of reach.</summary>
    internal virtual double ReachInCoreHours => 1e7;
}
