using System.Diagnostics;
using System.Globalization;
using HpMlmc.Jobs;
using HpMlmc.Slurm.Scheduler;

namespace HpMlmc.Slurm.Allocation;

/// <summary>Makes the command that runs a task inside an allocation.</summary>
internal static class StepCommand
{
    // Slurm numbers its own steps, such as that of an interactive shell, from here.
    private const uint FirstSpecialStep = 0xFFFFFFF0;

    // The task gets SIGTERM once its input closes. So it saves and ends when it is cancelled, and when the driver dies.
    // A signal to srun itself would kill it outright. The log's path is the first argument.
    private const string Lifeline = """
        exec 3<&0 </dev/null >>"$1" 2>&1
        (read -r _ <&3; kill -TERM $$) >/dev/null 2>&1 &
        exec 3<&-
        shift

        """;

    // A launcher such as mpirun takes these for the cores that it may fill. The step holds them already.
    private const string OwnCoresOnly = """
        export SLURM_NODELIST=$SLURMD_NODENAME SLURM_JOB_NODELIST=$SLURMD_NODENAME SLURM_NNODES=1 SLURM_JOB_NUM_NODES=1
        export SLURM_NTASKS=$SLURM_CPUS_PER_TASK SLURM_NPROCS=$SLURM_CPUS_PER_TASK
        export SLURM_TASKS_PER_NODE=$SLURM_CPUS_PER_TASK SLURM_JOB_CPUS_PER_NODE=$SLURM_CPUS_PER_TASK
        export SLURM_CPUS_PER_TASK=1 SRUN_CPUS_PER_TASK=1 SLURM_OVERLAP=1

        """;

    /// <summary>
    /// Whether srun has started this process, whose own step then holds the cores that the tasks need.
    /// </summary>
    private static bool IsInStep =>
        uint.TryParse(Environment.GetEnvironmentVariable("SLURM_STEP_ID"), CultureInfo.InvariantCulture, out uint step)
        && step < FirstSpecialStep;

    /// <summary>A task as a step on a node, which is counted from 0 within the allocation.</summary>
    public static ProcessStartInfo OnNode(JobRequest job, int node, SlurmResources resources) =>
        Command(
            "srun",
            [
                "--nodes=1",
                "--ntasks=1",
                Invariant($"--cpus-per-task={job.Cores}"),
                Invariant($"--relative={node}"),
                "--mpi=none",
                "--export=ALL",
                $"--job-name={job.Name}",
                .. resources.MemoryMegabytes is { } memory ? [Invariant($"--mem={memory}M")] : Array.Empty<string>(),
                .. resources.SrunOptions,
                "bash",
                "-c",
                Lifeline + OwnCoresOnly + job.Script,
                "task",
                job.LogPath,
            ]
        );

    /// <summary>
    /// A task whose solves are steps. It only waits for them, so it runs beside the driver and holds no core.
    /// </summary>
    public static ProcessStartInfo Here(JobRequest job)
    {
        var start = Command("bash", ["-c", Lifeline + job.Script, "task", job.LogPath]);

        // With these, each solve would be spread over all the nodes.
        start.Environment.Remove("SLURM_NNODES");
        start.Environment.Remove("SLURM_JOB_NUM_NODES");
        return start;
    }

    private static ProcessStartInfo Command(string program, string[] arguments)
    {
        // By default a step takes all the cores and all the memory of its nodes, and the others wait.
        var start = SlurmProcess.Command(program, arguments);
        start.Environment["SLURM_EXACT"] = "1";
        start.Environment["SLURM_MEM_PER_NODE"] = "0";
        if (IsInStep)
        {
            start.Environment["SLURM_OVERLAP"] = "1";
        }

        return start;
    }
}
