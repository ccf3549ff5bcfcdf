using System.CommandLine;
using HpMlmc.Jobs;
using HpMlmc.Slurm;

namespace HpMlmc.Samples;

/// <summary>The flags that send a run's work to Slurm.</summary>
internal sealed class SlurmFlags
{
    private readonly Option<bool> _slurm = new("--slurm")
    {
        Description = "Run the samples as Slurm jobs. It needs --out, on a shared file system.",
    };

    private readonly Option<bool> _detach = new("--detach")
    {
        Description = "Leave the run to the queue. The same command shows its state.",
    };

    private readonly Option<bool> _inAllocation = new("--in-allocation")
    {
        Description = "Run the tasks with srun, on the nodes of the allocation that this command is in.",
    };

    private readonly Option<double> _patience = Flag.Number(
        "--patience-seconds",
        "How long to wait while Slurm's commands fail, or all jobs are held.",
        "from 0 to 10000000",
        seconds => seconds is >= 0 and <= 1e7,
        new SlurmOptions().Patience.TotalSeconds
    );

    private readonly Option<int> _cores = Flag.Integer(
        "--task-cores",
        "The cores of each Slurm task.",
        1,
        RunFlags.MostThreads,
        1
    );

    private readonly Option<double> _seconds = Flag.Number(
        "--task-seconds",
        "How long each Slurm task should take. It is at most half of a limit given with --sbatch.",
        "from 0.001 to 10000000",
        seconds => seconds is >= 1e-3 and <= 1e7,
        new SlurmOptions().TaskTime.TotalSeconds
    );

    private readonly Option<string[]> _sbatch = new("--sbatch")
    {
        Description = "An option for sbatch, such as --sbatch=--partition=short. It may be repeated.",
    };

    public IEnumerable<Option> All => [_slurm, _detach, _inAllocation, _cores, _seconds, _patience, _sbatch];

    /// <summary>
    /// Cancels the jobs of a run that is about to be overwritten with no executor, which cannot reach them.
    /// </summary>
    public static async Task CancelOverwrittenAsync(MlmcOptions options)
    {
        if (options is not { Overwrite: true, Executor: null, RunDirectory: { } directory })
        {
            return;
        }

        try
        {
            await SlurmExecutor.CancelAsync(directory);
        }
        catch (SchedulerException fault)
        {
            Console.Error.WriteLine(
                $"warning: The stored run's jobs were not cancelled, and end by themselves. {fault.Message}"
            );
        }
        catch (MlmcException)
        {
            // There is no run, or the estimate will say what is wrong with it.
        }
    }

    /// <param name="flags">The command line.</param>
    /// <param name="stated">The options where no flag says otherwise.</param>
    /// <param name="isChosen">Whether Slurm is to be used even without --slurm.</param>
    public SlurmExecutor? ToExecutor(ParseResult flags, SlurmOptions stated, bool isChosen)
    {
        if (!isChosen && !flags.GetValue(_slurm))
        {
            return All.FirstOrDefault(flag => flags.Has(flag) && flag != _slurm) is { } given
                ? throw new ArgumentException($"{given.Name} needs --slurm.")
                : null;
        }

        T Or<T>(Option<T> flag, T otherwise) => flags.Has(flag) ? flags.GetRequiredValue(flag) : otherwise;
        TimeSpan TimeOr(Option<double> flag, TimeSpan otherwise) =>
            flags.Has(flag) ? TimeSpan.FromSeconds(flags.GetValue(flag)) : otherwise;
        SlurmResources Changed(SlurmResources resources) =>
            resources with
            {
                Cores = Or(_cores, resources.Cores),
                SbatchOptions = [.. resources.SbatchOptions, .. Or(_sbatch, [])],
            };

        var options = stated with
        {
            InAllocation = Or(_inAllocation, stated.InAllocation),
            Patience = TimeOr(_patience, stated.Patience),
            Detach = Or(_detach, stated.Detach),
            TaskTime = TimeOr(_seconds, stated.TaskTime),
            Resources = level => Changed(stated.Resources(level)),
        };
        return options.InAllocation && flags.Has(_sbatch)
            ? throw new ArgumentException("--sbatch does not apply with --in-allocation, which submits no job.")
            : new SlurmExecutor(options);
    }
}
