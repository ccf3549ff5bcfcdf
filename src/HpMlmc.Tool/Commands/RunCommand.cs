using System.CommandLine;
using HpMlmc.Samples;
using HpMlmc.Tool.Studies;

namespace HpMlmc.Tool.Commands;

/// <summary>Runs or resumes a study.</summary>
internal static class RunCommand
{
    private const string DirectorySuffix = "-run";

    public static Command Create()
    {
        var file = new StudyArgument();
        var (run, slurm) = (new RunFlags($"STUDY{DirectorySuffix}, beside the file"), new SlurmFlags());
        var local = new Option<bool>("--local") { Description = "Run on this machine, although the file has [slurm]." };
        var command = new Command("run", "Run a study, or go on with it.") { file, local };
        foreach (var flag in run.All.Concat(slurm.All))
        {
            command.Add(flag);
        }

        command.SetAction(
            async (flags, _) =>
            {
                string path = flags.GetRequiredValue(file);
                string beside = UsualDirectory(path);
                var where = run.Override(new() { RunDirectory = beside }, flags);
                var study = await file.ReadAsync(
                    flags,
                    isResumed: !where.Overwrite && Directory.Exists(where.RunDirectory)
                );
                if (flags.GetValue(local) && slurm.All.FirstOrDefault(flags.Has) is { } other)
                {
                    throw new ArgumentException($"{other.Name} does not go with {local.Name}.");
                }

                var options = run.Override(study.Options with { RunDirectory = beside }, flags) with
                {
                    Executor = slurm.ToExecutor(flags, study.Slurm, study.AsksForSlurm && !flags.GetValue(local)),
                };
                StoredDefinitions.Check(study.Solver.Definitions, options);
                var experiment = new Experiment(path, study.Model)
                {
                    Reword = Wording.OfStudyFile,
                    Accepted = () => Begin(study, options.RunDirectory!),
                    Files =
                    {
                        [StoredRunCommands.Solves] = (_, to) =>
                            StoredRunCommands.WriteSolves(options.RunDirectory!, to),
                    },
                };
                return await ExperimentRun.RunAsync(experiment, options);
            }
        );
        return command;
    }

    public static string UsualDirectory(string study) => Path.ChangeExtension(study, null) + DirectorySuffix;

    private static void Begin(Study study, string directory)
    {
        StoredDefinitions.Write(study.Solver.Definitions, directory);

        // If this call is killed, a script must not take the last call's answer for its own.
        OpenFile.WaitTo(() => File.Delete(Path.Combine(directory, ResultFiles.Summary)));
    }
}
