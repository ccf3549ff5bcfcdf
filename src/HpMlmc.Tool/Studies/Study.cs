using System.Text.RegularExpressions;
using HpMlmc.Slurm;
using HpMlmc.Statistics;
using HpMlmc.Tool.Inputs;
using HpMlmc.Tool.Solvers;

namespace HpMlmc.Tool.Studies;

/// <summary>A study file, read and checked.</summary>
/// <param name="Inputs">The inputs.</param>
/// <param name="Levels">The levels.</param>
/// <param name="Solver">The program or the server.</param>
/// <param name="Options">The options, with no directory and no executor.</param>
/// <param name="Slurm">How to use Slurm, if it is used.</param>
/// <param name="AsksForSlurm">Whether the file has the table [slurm].</param>
internal sealed record Study(
    RandomInputs Inputs,
    Level[] Levels,
    StudySolver Solver,
    MlmcOptions Options,
    SlurmOptions Slurm,
    bool AsksForSlurm
)
{
    public MlmcModel Model { get; } = MlmcModel.Create(Inputs, Solver.Solver, Solver.Quantities);

    /// <summary>What the file allows, but is probably not meant.</summary>
    public string[] Warnings { get; private init; } = [];

    /// <param name="path">The file.</param>
    /// <param name="isResumed">Whether a stored run goes on.</param>
    /// <exception cref="SlipException">The file has a mistake.</exception>
    public static async Task<Study> ReadAsync(string path, bool isResumed = false)
    {
        var file = new TomlFile(path);
        var root = file.Root;

        // A misspelt table would make others seem wrong, so the top is checked before them.
        var (levelTables, settings, slurmTable) = (root["levels"], root["settings"], root["slurm"]);
        var options = OptionReader.Read(root, hasLevels: levelTables is not null, isResumed);
        var (workUnit, biasDecay, solveTime) = (root["work_unit"], root["bias_decay"], root["max_solve_time"]);
        var (inputs, solverTable, quantities) = (
            root.Need("inputs"),
            root.Need("program", "server"),
            root.Need("quantities")
        );
        root.RefuseOthers();

        var levels = Level.ReadAll(file, levelTables, settings?.Table());
        options = options with { MaxSolveTime = OptionReader.SolveTimes(solveTime, levels) };
        var slurm = SlurmReader.Read(slurmTable, levels);
        var tables = new SolverTables(
            InputReader.Read(inputs.Table()),
            inputs.Table(),
            levels,
            quantities.Table(),
            workUnit?.Text() ?? (levelTables is null ? "solves" : null),
            biasDecay?.Number()
        );
        var solver =
            solverTable.Key == "program"
                ? ProgramReader.Read(solverTable, tables)
                : await ServerReader.ConnectAsync(solverTable, tables);
        options = options with { Statistics = solver.Statistics };
        var study = new Study(tables.Inputs, levels, solver, options, slurm, slurmTable is not null);
        study.CheckOptions(
            file,
            [.. root.Entries.Where(entry => entry.Value is not Section), .. tables.Quantities.Entries]
        );
        return study with { Warnings = [.. file.Warnings] };
    }

    /// <summary>
    /// Has the estimator check the options, and gives its refusal the line of the key that it names first.
    /// </summary>
    private void CheckOptions(TomlFile file, Entry[] keys)
    {
        try
        {
            Mlmc.Check(Model, Options);
        }
        catch (ArgumentException fault)
        {
            string reason = Wording.OfStudyFile(Entry.Reason(fault));
            Match Mention(Entry key) => Regex.Match(reason, $@"\b{Regex.Escape(key.Key)}\b", RegexOptions.IgnoreCase);
            throw file.Slip(keys.Where(key => Mention(key).Success).MinBy(key => Mention(key).Index)?.Line, reason);
        }
    }
}
