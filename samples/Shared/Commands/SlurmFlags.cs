using System.CommandLine;
using HpMlmc.Slurm;

namespace HpMlmc.Samples;

/// <summary>The flags that send a sample's work to Slurm.</summary>
internal sealed class SlurmFlags
{
    private readonly Option<bool> _slurm = new("--slurm") { Description = "Run the samples as Slurm jobs. It needs --out, on a shared file system." };

    private readonly Option<bool> _detach = new("--detach") { Description = "Leave the run to the queue. The same command shows its state." };

    private readonly Option<int> _cores = Flag.Integer("--task-cores", "The cores of each Slurm task.", 1, 1024, 1);

    private readonly Option<double> _seconds = Flag.Number(
        "--task-seconds", "How long each Slurm task should take. Keep it well below the time limit.", "from 0.001 to 10000000", seconds => seconds is >= 1e-3 and <= 1e7, 600);

    private readonly Option<string[]> _sbatch = new("--sbatch") { Description = "An option for sbatch, such as --sbatch=--partition=short. It may be repeated." };

    public IEnumerable<Option> All => [_slurm, _detach, _cores, _seconds, _sbatch];

    public SlurmExecutor? ToExecutor(ParseResult flags)
    {
        if (!flags.GetValue(_slurm))
        {
            return All.FirstOrDefault(flag => flags.GetResult(flag) is { Implicit: false } && flag != _slurm) is { } given
                ? throw new ArgumentException($"{given.Name} needs --slurm.")
                : null;
        }

        return new SlurmExecutor(new()
        {
            Detach = flags.GetValue(_detach),
            TaskTime = TimeSpan.FromSeconds(flags.GetValue(_seconds)),
            Resources = _ => new() { Cores = flags.GetValue(_cores), SbatchOptions = flags.GetValue(_sbatch) ?? [] },
        });
    }
}
