using System.CommandLine;
using System.Diagnostics;
using HpMlmc.External;
using HpMlmc.Samples;
using HpMlmc.Statistics;
using HpMlmc.Tool.Quantities;
using HpMlmc.Tool.Studies;

namespace HpMlmc.Tool.Commands;

/// <summary>Solves the median inputs on a few levels, and shows all that a solve is given and gives.</summary>
internal static class CheckCommand
{
    // So much of a template or a vector fits on a screen.
    private const int MostLines = 40;
    private const int MostValues = 8;

    // No usable mesh or formula is off by this factor, and most units differ by more.
    private const double OtherScale = 5;

    public static Command Create()
    {
        var file = new StudyArgument();
        var levels = Flag.Integer(
            "--levels",
            "How many levels to solve, from the coarsest. Those of a formula do not count.",
            1,
            int.MaxValue,
            2
        );
        var whole = new Option<bool>("--whole") { Description = "Show long templates and vectors in full." };
        var command = new Command(
            "check",
            "Solve the median inputs once on the coarsest levels, and show what happens."
        )
        {
            file,
            levels,
            whole,
        };
        command.SetAction(
            async (flags, _) =>
                await RunAsync(await file.ReadAsync(flags), flags.GetValue(levels), flags.GetValue(whole))
        );
        return command;
    }

    private static async Task<int> RunAsync(Study study, int levels, bool isWhole)
    {
        var median = study.Inputs.Median();
        Console.WriteLine("The median inputs:");
        foreach (string name in median.Names)
        {
            Show(name, median.Vector(name).ToArray(), isWhole);
        }

        Readings? below = null;
        int level = 0;
        for (; levels > 0 && level < study.Solver.Solver.LevelCount; level++)
        {
            levels -= study.Levels[level].IsFormula ? 0 : 1;
            Console.WriteLine($"\nLevel {level}:");
            Show(study.Solver.Preview(level, median), isWhole);
            if (await SolveAsync(study, level, median) is not var (readings, time))
            {
                return ExitCode.Interrupted;
            }

            Console.WriteLine($"  solved in {time.TotalSeconds:0.###} s");
            foreach ((string name, double[] values) in readings)
            {
                Show(name, values, isWhole);
            }

            if (below is not null && Doubt(readings, below) is { } doubt)
            {
                Console.Error.WriteLine($"warning: Level {level} gives {doubt}");
            }

            below = readings;
        }

        int untried = study.Solver.Solver.LevelCount - level;
        Console.WriteLine($"\nThese solves work.{(untried > 0 ? $" --levels tries the other {untried} too." : "")}");
        return ExitCode.Ended;
    }

    private static string? Doubt(Readings fine, Readings coarse)
    {
        string[] shared = [.. fine.Keys.Intersect(coarse.Keys)];
        double Ratio(string name) => fine[name].Max(Math.Abs) / coarse[name].Max(Math.Abs);
        return shared.All(name => fine[name].SequenceEqual(coarse[name]))
                ? "the values of the level before it. Do its settings reach the solver, and does that "
                    + "print enough digits?"
            : Array.Find(shared, name => Ratio(name) is > OtherScale or < 1 / OtherScale) is { } scaled
                ? $"{Ratio(scaled):G3} times the '{scaled}' of the level before it. Do they have the same unit?"
            : null;
    }

    /// <summary>One solve, with the time limit and the signals of a run. It is null if it was interrupted.</summary>
    private static async Task<(Readings, TimeSpan)?> SolveAsync(Study study, int level, InputSample input)
    {
        (Readings, TimeSpan)? solved = null;
        Readings Timed(int _, InputSample y, SolveContext context)
        {
            var clock = Stopwatch.StartNew();
            var readings = study.Solver.Solver.Solve(level, y, context);
            solved = (readings, clock.Elapsed);
            return readings;
        }

        var options = new MlmcOptions { MaxSolveTime = study.Options.MaxSolveTime, CancelOnSignal = true };
        try
        {
            await Mlmc.SolveAsync(
                MlmcModel.Create(study.Inputs, Timed, study.Solver.Quantities),
                level,
                [input],
                options
            );
            return solved;
        }
        catch (SampleFailedException failure) when (failure.InnerException is ExternalProgramException cause)
        {
            // The number of a sample, and the ways to skip it, mean nothing here.
            throw new IOException(cause.Message, failure);
        }
    }

    private static void Show(SolvePreview? preview, bool isWhole)
    {
        if (preview is null)
        {
            return;
        }

        Console.WriteLine(
            $"  command: {string.Join(' ', preview.Command.Select(word => word.Contains(' ') ? $"\"{word}\"" : word))}"
        );
        foreach ((string name, string text) in preview.Templates)
        {
            string[] lines = text.TrimEnd().ReplaceLineEndings("\n").Split('\n');
            Console.WriteLine($"  {name}:");
            foreach (string line in Shortened(lines, isWhole ? int.MaxValue : MostLines))
            {
                Console.WriteLine($"  | {line}");
            }
        }
    }

    private static void Show(string name, double[] values, bool isWhole)
    {
        string[] numbers = Shortened([.. values.Select(value => $"{value}")], isWhole ? int.MaxValue : MostValues);
        Console.WriteLine($"  {name} = {string.Join(' ', numbers)}");
    }

    private static string[] Shortened(string[] parts, int most) =>
        parts.Length <= most
            ? parts
            : [.. parts[..(most / 2)], $"({parts.Length - most} more, which --whole shows)", .. parts[^(most / 2)..]];
}
