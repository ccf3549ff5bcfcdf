namespace HpMlmc.Slurm.Jobs;

/// <summary>Writes the script that starts the user's program again, with every word as it was.</summary>
internal static class BatchScript
{
    public static string For(SlurmOptions options, string runDirectory, Submission? submission)
    {
        string?[] lines =
        [
            "#!/bin/bash",
            .. options.SetupLines.Select(line => line.ReplaceLineEndings("\n")),
            $"cd {Quote(Environment.CurrentDirectory)} || exit",
            $"export {JobRole.RunVariable}={Quote(runDirectory)}",
            submission is null ? null : $"export {JobRole.SubmissionVariable}={Quote(submission.Path)}",
            $"exec {Command(options)}\n",
        ];
        return string.Join('\n', lines.OfType<string>());
    }

    public static string Command(SlurmOptions options) => string.Join(' ', (options.WorkerCommand ?? OwnCommand()).Select(Quote));

    /// <summary>The options that name a job and its log. A requeued job adds to its log.</summary>
    /// <param name="name">The job's name.</param>
    /// <param name="directory">Where the log goes.</param>
    /// <param name="logPattern">Its name, in which Slurm replaces %a.</param>
    public static string[] Naming(string name, string directory, string logPattern) =>
        [$"--job-name={name}", $"--output={directory.Replace("%", "%%", StringComparison.Ordinal)}/{logPattern}", "--open-mode=append"];

    public static void CheckPath(string runDirectory)
    {
        // Slurm drops a backslash from a log's path, and then replaces no pattern in it.
        if (runDirectory.Contains('\\') || runDirectory.Any(char.IsControl))
        {
            throw new ArgumentException($"Slurm cannot carry the path '{runDirectory}', which has a backslash or a control character.");
        }
    }

    private static string[] OwnCommand()
    {
        string host = Environment.ProcessPath ?? throw new ArgumentException("This program's path is unknown. Set WorkerCommand.");
        string[] arguments = Environment.GetCommandLineArgs();
        return [host, .. Path.GetFileNameWithoutExtension(host) == "dotnet" ? arguments : arguments[1..]];
    }

    // sbatch refuses a script with a carriage return in it, so that one is spelt out.
    private static string Quote(string word) => word is null || word.Contains('\0')
        ? throw new ArgumentException($"Slurm cannot carry the argument '{word}', which is null or has a null character.")
        : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal).Replace("\r", @"'$'\r''", StringComparison.Ordinal)}'";
}
