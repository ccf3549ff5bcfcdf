using HpMlmc.Slurm;
using HpMlmc.Tool.Solvers;

namespace HpMlmc.Tool.Studies;

/// <summary>Reads the table [slurm], and what each level changes in it.</summary>
internal static class SlurmReader
{
    public static SlurmOptions Read(Entry? place, Level[] levels)
    {
        var options = place?.Table(Options) ?? new();
        var shared = options.Resources(0);
        SlurmResources[] resources =
        [
            .. levels.Select(level => level.Table["slurm"]?.Table(own => Resources(own, shared)) ?? shared),
        ];
        options = options with { Resources = level => resources[level] };
        place?.Blame(() => new SlurmExecutor(options));
        return options;
    }

    private static SlurmOptions Options(Section table)
    {
        var usual = new SlurmOptions();
        var shared = Resources(table, new());
        return new()
        {
            Resources = _ => shared,
            PlannerResources = table["planner_resources"]?.Table(own => Resources(own, new())),
            SetupLines = Texts(table["setup_lines"]) ?? usual.SetupLines,
            Detach = table["detach"]?.Truth() ?? usual.Detach,
            InAllocation = table["in_allocation"]?.Truth() ?? usual.InAllocation,
            JobName = table["job_name"]?.Text() ?? usual.JobName,
            TaskTime = table["task_time"]?.Time() ?? usual.TaskTime,
            MaxAttempts = table["max_attempts"]?.Count() ?? usual.MaxAttempts,
            PollInterval = table["poll_interval"]?.Time() ?? usual.PollInterval,
            FileDelay = table["file_delay"]?.Time() ?? usual.FileDelay,
            Patience = table["patience"]?.Time() ?? usual.Patience,
            WorkerCommand = table["worker_command"]?.List(CommandLine.Word),
        };
    }

    private static SlurmResources Resources(Section table, SlurmResources usual) =>
        new()
        {
            Partition = table["partition"]?.Text() ?? usual.Partition,
            Account = table["account"]?.Text() ?? usual.Account,
            TimeLimit = table["time_limit"]?.Time() ?? usual.TimeLimit,
            MemoryMegabytes = table["memory_megabytes"]?.Count() ?? usual.MemoryMegabytes,
            Cores = table["cores"]?.Count() ?? usual.Cores,
            Gpus = table["gpus"]?.Count(0) ?? usual.Gpus,
            SbatchOptions = Texts(table["sbatch_options"]) ?? usual.SbatchOptions,
            SrunOptions = Texts(table["srun_options"]) ?? usual.SrunOptions,
        };

    private static string[]? Texts(Entry? entry) => entry?.OneOrMany(text => text.Text());
}
