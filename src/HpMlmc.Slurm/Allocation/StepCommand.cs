using System.Diagnostics;
using System.Globalization;
using HpMlmc.Jobs;
using HpMlmc.Slurm.Scheduler;

namespace HpMlmc.Slurm.Allocation;

/// <summary>Makes the command that runs a task inside an allocation.</summary>
/// <param name="nodeGpus">The GPUs of each of the allocation's nodes.</param>
internal sealed class StepCommand(int[] nodeGpus)
{
    // Slurm numbers its own steps, such as that of an interactive shell, from here.
    private const uint FirstSpecialStep = 0xFFFFFFF0;

    /// <summary>
    /// Whether srun has started this process, whose own step then holds the cores that the tasks need. Their steps
    /// must overlap it, and Slurm gives all overlapping steps the same first cores and GPUs of a node.
    /// </summary>
    public static bool IsInStep =>
        uint.TryParse(Environment.GetEnvironmentVariable("SLURM_STEP_ID"), CultureInfo.InvariantCulture, out uint step)
        && step < FirstSpecialStep;

    // A step that states nothing asks for what its job did. One node cannot give it a total such as --gpus=8.
    private static bool HasGpusInTotal => Environment.GetEnvironmentVariable("SLURM_GPUS") is not null;

    /// <summary>A task as a step on a node, which is counted from 0 within the allocation.</summary>
    public ProcessStartInfo OnNode(JobRequest job, int node, SlurmResources resources) =>
        Command(
            "srun",
            [
                "--nodes=1",
                "--ntasks=1",
                .. IsInStep ? Array.Empty<string>() : [Invariant($"--cpus-per-task={job.Cores}")],
                Invariant($"--relative={node}"),
                "--mpi=none",
                "--export=ALL",
                $"--job-name={job.Name}",
                .. resources.MemoryMegabytes is { } memory ? [Invariant($"--mem={memory}M")] : Array.Empty<string>(),
                .. resources.SrunOptions,
                "bash",
                "-c",
                TaskPrelude.Lifeline + TaskPrelude.WithinStep(job) + job.Script,
                "task",
                job.LogPath,
            ],
            resources.Gpus ?? (HasGpusInTotal ? nodeGpus[node] : null)
        );

    /// <summary>
    /// A task whose solves are steps. It only waits for them, so it runs beside the driver and holds no core.
    /// </summary>
    public ProcessStartInfo Here(JobRequest job, SlurmResources resources)
    {
        int solvesAtOnce = job.Cores / (job.LevelInfo?.Cores ?? 1);
        int? gpus = resources.Gpus > 0 ? Math.Max(1, resources.Gpus.Value / solvesAtOnce) : resources.Gpus;
        var start = Command("bash", ["-c", TaskPrelude.Lifeline + job.Script, "task", job.LogPath], gpus);

        // With these, each solve would be spread over all the nodes.
        start.Environment.Remove("SLURM_NNODES");
        start.Environment.Remove("SLURM_JOB_NUM_NODES");
        if (gpus > 0)
        {
            // Slurm refuses a step that it has spread over more nodes than the step has GPUs.
            start.Environment["SLURM_JOB_NUM_NODES"] = Invariant($"1-{Math.Min(gpus.Value, nodeGpus.Length)}");
        }

        return start;
    }

    // By default a step takes all the cores, the memory and the GPUs of its nodes, and the others wait. These
    // variables reach a solve's own srun too, and yield to any option that the user gives it.
    private ProcessStartInfo Command(string program, string[] arguments, int? gpus)
    {
        var start = SlurmProcess.Command(program, arguments);
        start.Environment["SLURM_MEM_PER_NODE"] = "0";

        // An overlapping step is left all the cores of its node, which the system then shares out.
        start.Environment.Remove("SLURM_EXACT");
        start.Environment[IsInStep ? "SLURM_OVERLAP" : "SLURM_EXACT"] = "1";

        // A level that states nothing may rely on the allocation's GPUs. A cluster that knows no GPUs refuses even a
        // request for none.
        if (gpus is not null && nodeGpus.Any(count => count > 0))
        {
            start.Environment["SLURM_GPUS"] = Invariant($"{gpus}");
        }

        return start;
    }
}
