namespace HpMlmc.Slurm.Options;

/// <summary>What a level's launcher means for the cores that its tasks ask for.</summary>
internal static class Launchers
{
    private static readonly string[] Spreading = ["srun", "mpirun", "mpiexec"];

    /// <summary>Whether each solve is a job step, which Slurm places.</summary>
    public static bool StartsSteps(LevelInfo? level) => Path.GetFileName(level?.Launcher) == "srun";

    /// <summary>
    /// Whether a solve can use cores on other nodes than its task's. Some names have a suffix, as mpiexec.hydra.
    /// </summary>
    public static bool SpansNodes(LevelInfo? level) =>
        Spreading.Contains(Path.GetFileName(level?.Launcher)?.Split('.')[0]);

    /// <summary>
    /// Whether the cores must count as Slurm's tasks, of which a launcher starts no more than it was given.
    /// </summary>
    public static bool NeedsRanks(LevelInfo? level) => level?.Cores > 1 || SpansNodes(level);
}
