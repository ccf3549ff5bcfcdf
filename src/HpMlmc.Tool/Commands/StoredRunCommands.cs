using System.CommandLine;
using HpMlmc.Samples;
using HpMlmc.Tool.Studies;

namespace HpMlmc.Tool.Commands;

/// <summary>The commands that read any run directory. They need no solver, and work while it runs.</summary>
internal static class StoredRunCommands
{
    public const string Solves = "solves.csv";

    public static Command Status()
    {
        var directory = DirectoryArgument();
        var json = new Option<bool>("--json") { Description = "Print it with the keys of result.json." };
        var command = new Command("status", "Show how far a run is, and its estimate so far.") { directory, json };
        command.SetAction(flags =>
        {
            var result = Open(RunOf(flags, directory));
            Console.WriteLine(flags.GetValue(json) ? ResultJson.Text(result) : result.ToString());
        });
        return command;
    }

    public static Command Report() =>
        Writer("report", "Write a run's report as a web page.", ResultFiles.Page, (directory, path) =>
            Reporting.Report.WriteHtml(Open(directory), path)
        );

    public static Command Export() => Writer("export", "Write a run's solves as CSV.", Solves, WriteSolves);

    public static void WriteSolves(string directory, string path)
    {
        Reporting.Report.WriteSolves(directory, path, out long unkept);
        if (unkept > 0)
        {
            Console.Error.WriteLine(
                $"warning: The table of solves lacks {unkept} samples, of which the run keeps only sums."
            );
        }
    }

    private static Argument<string> DirectoryArgument() =>
        new("DIR") { Description = "The run directory, or a study file that has its usual one." };

    private static string RunOf(ParseResult flags, Argument<string> directory) =>
        flags.GetRequiredValue(directory) is var path && File.Exists(path) ? RunCommand.UsualDirectory(path) : path;

    private static MlmcResult Open(string directory) =>
        ExperimentRun.Reworded(Mlmc.Open(directory), Wording.OfStudyFile);

    private static Command Writer(string name, string description, string usualFile, Action<string, string> write)
    {
        var directory = DirectoryArgument();
        var file = Flag.Create(
            RunFlags.Out,
            $"The file or the folder to write to. [default: DIR/{usualFile}]",
            "the path of a file",
            (string text, out string? path) => !string.IsNullOrWhiteSpace(path = text)
        );
        var command = new Command(name, description) { directory, file };
        command.SetAction(flags =>
        {
            string run = RunOf(flags, directory);
            string path = flags.GetValue(file) ?? run;
            path = path == run || Directory.Exists(path) ? Path.Combine(path, usualFile) : path;
            OpenFile.Replace(path, temporary => write(run, temporary));
            Console.WriteLine($"Wrote '{path}'.");
        });
        return command;
    }
}
