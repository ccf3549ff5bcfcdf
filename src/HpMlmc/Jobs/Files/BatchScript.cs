using HpMlmc.Storage;

namespace HpMlmc.Jobs.Files;

/// <summary>Writes the script that starts the user's program again, with every word as it was.</summary>
internal static class BatchScript
{
    /// <param name="options">The set-up lines and the command.</param>
    /// <param name="store">The run.</param>
    /// <param name="submission">The folder of the tasks, or null for the job that plans.</param>
    /// <param name="indexVariable">The variable that holds a task's index, or null if the job is no array.</param>
    public static string For(JobOptions options, RunStore store, Submission? submission, string? indexVariable) =>
        For(options, new JobRole(store.Folder.RunDirectory, store.RunId, submission?.Path, 0), indexVariable);

    public static string For(JobOptions options, JobRole role, string? indexVariable)
    {
        // Each variable is set, since a job may inherit those of the job that submitted it.
        string[] lines =
        [
            "#!/bin/bash",
            .. options.SetupLines.Select(line => line.ReplaceLineEndings("\n")),
            $"cd {Quote(Environment.CurrentDirectory)} || exit",
            $"export {JobRole.RunVariable}={Quote(role.RunDirectory)}",
            $"export {JobRole.RunIdVariable}={Quote(role.RunId ?? "")}",
            $"export {JobRole.SubmissionVariable}={Quote(role.Submission ?? "")}",
            $"export {JobRole.TaskVariable}={(indexVariable is null ? "0" : $"\"${{{indexVariable}:?}}\"")}",
            $"exec {Command(options)}\n",
        ];
        return string.Join('\n', lines);
    }

    public static string Command(JobOptions options) =>
        string.Join(' ', (options.WorkerCommand ?? OwnCommand()).Select(Quote));

    private static string[] OwnCommand()
    {
        string host = Environment.ProcessPath
            ?? throw new ArgumentException("This program's path is unknown. Set WorkerCommand.");
        string[] arguments = Environment.GetCommandLineArgs();
        return [host, .. Path.GetFileNameWithoutExtension(host) == "dotnet" ? arguments : arguments[1..]];
    }

    // sbatch refuses a script that holds a carriage return, so that character is written as an escape.
    private static string Quote(string word) =>
        word is null || word.Contains('\0')
            ? throw new ArgumentException(
                $"A script cannot carry the argument '{word}', which is null or has a null character."
            )
            : $"'{word.Replace("'", @"'\''").Replace("\r", @"'$'\r''")}'";
}
