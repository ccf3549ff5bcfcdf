using HpMlmc.Jobs;
using HpMlmc.Slurm.Options;

namespace HpMlmc.Slurm.Allocation;

/// <summary>The lines of bash that a task inside an allocation runs before its own script.</summary>
internal static class TaskPrelude
{
    /// <summary>
    /// The task gets SIGTERM once its input closes. So it saves and ends when it is cancelled, and when the driver
    /// dies. A signal to srun itself would kill it outright. The log's path is the first argument.
    /// </summary>
    public const string Lifeline = """
        exec 3<&0 </dev/null >>"$1" 2>&1
        (read -r _ <&3; kill -TERM $$) >/dev/null 2>&1 &
        exec 3<&-
        shift

        """;

    // An srun within the task would read these as its own options. It hangs on a CPU mask that is not its step's, and
    // from Slurm 23.11 on it dies if SLURM_TRES_PER_TASK has other CPUs than SLURM_CPUS_PER_TASK.
    private const string ForgetTheStep = """
        unset "${!SLURM_CPU_BIND@}" "${!SLURM_MEM_BIND@}" SLURM_TRES_PER_TASK SLURM_TRES_BIND SLURM_EXACT

        """;

    // MPICH's launcher, Hydra, would start its ranks with srun, and so outside the step's cores and GPUs.
    private const string ForkRanks = """
        export HYDRA_LAUNCHER=fork
        unset HYDRA_LAUNCHER_EXTRA_ARGS

        """;

    // Hydra's own ways of binding count from the node's first core, which may be another task's. So it gets a list.
    // If the step may use more CPUs than it has ranks, then Slurm has not set cores apart for it, and neither can we.
    private const string BindRanks = """
        cpus=()
        while IFS=- read -r -d , first last; do
            for ((cpu = first; cpu <= ${last:-first}; cpu++)); do cpus+=("$cpu"); done
        done <<<"$(sed -n 's/^Cpus_allowed_list:\s*//p' /proc/self/status),"
        if ((${#cpus[@]} == SLURM_NTASKS)); then
            export HYDRA_BINDING=${HYDRA_BINDING:-user:$(IFS=,; echo "${cpus[*]}")}
        fi

        """;

    /// <summary>Keeps whatever a task's solves launch within the step that the task is.</summary>
    public static string WithinStep(JobRequest job)
    {
        // Several solves at once would all be bound to the first cores of the list.
        bool isOneMpiSolve = Launchers.SpansNodes(job.LevelInfo) && job.Cores == job.LevelInfo!.Cores;
        return ForgetTheStep + OwnCoresOnly(job.Cores) + ForkRanks + (isOneMpiSolve ? BindRanks : "");
    }

    // A launcher such as mpirun takes these for the cores that it may fill. The step holds them already.
    private static string OwnCoresOnly(int cores) =>
        Invariant(
            $"""
            export SLURM_NODELIST=$SLURMD_NODENAME SLURM_JOB_NODELIST=$SLURMD_NODENAME
            export SLURM_NNODES=1 SLURM_JOB_NUM_NODES=1 SLURM_NTASKS={cores} SLURM_NPROCS={cores}
            export SLURM_TASKS_PER_NODE={cores} SLURM_JOB_CPUS_PER_NODE={cores} SLURM_CPUS_PER_TASK=1 SLURM_OVERLAP=1

            """
        );
}
