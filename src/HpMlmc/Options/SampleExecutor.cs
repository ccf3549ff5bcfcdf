namespace HpMlmc;

/// <summary>Runs an iteration's samples somewhere else than on this process's threads.</summary>
/// <remarks>HpMlmc.Slurm has one, and <c>HpMlmc.Jobs.JobExecutor</c> makes one of any other scheduler.</remarks>
public abstract class SampleExecutor
{
    private protected SampleExecutor() { }
}
