using HpMlmc.External;
using HpMlmc.Statistics;
using HpMlmc.Tool.Quantities;

namespace HpMlmc.Tool.Solvers;

/// <summary>Reads the table [program], and tries its templates.</summary>
internal static class ProgramReader
{
    public static StudySolver Read(Entry place, SolverTables study)
    {
        var table = place.Table();
        var (command, files) = (table.Need("command"), new ProgramFiles(table));
        Entry[] variables = [.. table["environment"]?.Table().Entries ?? []];
        ProgramLevelReader[] levels = [.. study.Levels.Select(level => new ProgramLevelReader(level))];
        var program = Program(table, files, [.. levels.Select(level => level.ToLevel())], study);
        Array.ForEach(variables, variable => program.Environment[variable.Key] = CommandLine.Word(variable));
        table.RefuseOthers();

        var quantities = QuantityReader.Read(study.Quantities, SourceReader.OfProgram, [.. study.Inputs]);
        Recipe<ProgramOutput>[] recipes =
        [
            .. levels.Select(level =>
                LevelRecipe.Read(level.Level, quantities, SourceReader.OfProgram, level.Values, study.Inputs)
            ),
        ];
        Entry[] words = [.. command.List(), .. levels.SelectMany(level => level.Words), .. variables];
        Entry[] templates = [.. files.Templates, .. levels.SelectMany(level => level.Files.Templates)];
        var standIns = Enumerable
            .Range(0, levels.Length)
            .Where(level => study.Levels[level].IsFormula)
            .ToDictionary(
                level => level,
                level => (Func<InputSample, Readings>)(input => recipes[level].Apply(null, input))
            );

        SolvePreview? Preview(int level, InputSample input) =>
            standIns.ContainsKey(level) ? null : program.Preview(level, input);
        ILevelSolver<Readings> solver;
        try
        {
            solver = program.SolverWithStandIns(output => recipes[output.Level].Apply(output, output.Input), standIns);
        }
        catch (ArgumentException fault)
        {
            throw Culprit(fault, words, templates, command).Slip(Entry.Reason(fault));
        }

        Settings.CheckUse(
            study,
            words.Select(CommandLine.Word).Concat(templates.Select(path => File.ReadAllText(path.FullPath()))),
            recipes.SelectMany(recipe => recipe.Formulas)
        );
        foreach ((int index, var level) in levels.Index().Where(level => !standIns.ContainsKey(level.Index)))
        {
            bool IsProvided(string path) => files.Provide(path) || level.Files.Provide(path);
            CommandLine.CheckFiles(level.Command ?? command, IsProvided);
            if (table["standard_input"] is { } input && !Path.IsPathRooted(input.Text()) && !IsProvided(input.Text()))
            {
                throw input.Slip($"A solve of level {index} has no file {input}. List it in 'templates' or 'links'.");
            }

            try
            {
                Preview(index, study.Inputs.Median());
            }
            catch (ArgumentException fault)
            {
                throw Culprit(fault, words, templates, place).Slip($"On level {index}: {Entry.Reason(fault)}");
            }
        }

        return StudySolver.Of(solver, quantities, recipes, Preview);
    }

    private static ExternalProgram Program(Section table, ProgramFiles files, ProgramLevel[] levels, SolverTables study)
    {
        string[] command = CommandLine.Read(table.Need("command"));
        var usual = new ExternalProgram(command[0]) { Levels = levels };
        return new(command[0], command[1..])
        {
            Levels = levels,
            Files = files.Files,
            StandardInput = table["standard_input"]?.Text(),
            WorkDirectory = table["work_directory"]?.FullPath(),
            KeepFolders = table["keep_folders"]?.Truth() ?? usual.KeepFolders,
            MaxConcurrency = table["max_concurrency"]?.Count(),
            MaxOutputBytes = table["max_output_bytes"]?.Whole(1) ?? usual.MaxOutputBytes,
            WorkUnit = study.WorkUnit ?? usual.WorkUnit,
            BiasDecay = study.BiasDecay,
        };
    }

    /// <summary>The template, the word or the variable that a message of the library names.</summary>
    private static Entry Culprit(ArgumentException fault, Entry[] words, Entry[] templates, Entry otherwise) =>
        Array.Find(templates, path => fault.Message.StartsWith($"The template '{path.FullPath()}'"))
        ?? Array.Find(words, word =>
            fault.Message.Contains($"{word.Value}' ") || fault.Message.Contains($"variable {word.Key} ")
        )
        ?? otherwise;
}
