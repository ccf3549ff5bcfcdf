using HpMlmc.Models;
using HpMlmc.Statistics;

namespace HpMlmc.External;

/// <summary>A program that solves one input on one level each time it is started, in a folder of its own.</summary>
/// <remarks>
/// Arguments, launchers, environment variables and template files may hold <c>{{ name }}</c> for a setting of the
/// level, an input of the sample, <c>level</c>, <c>cores</c>, <c>sample</c> or <c>folder</c>.
/// </remarks>
/// <param name="path">The program: a path from the current directory, or a name on the PATH.</param>
/// <param name="arguments">Its arguments, one string for each. They stay text, or are refused.</param>
/// <example>
/// <code>
/// var program = new ExternalProgram("elliptic", "case.ini")
/// {
///     Files = [ProgramFile.Template("case.ini")],
///     Levels = [new() { ["cells"] = 2 }, new() { ["cells"] = 4 }, new() { ["cells"] = 8 }],
/// };
/// var model = program.Model(inputs, output => output.NumberAfter("integral"));
/// var result = await Mlmc.EstimateAsync(model, new() { Tolerance = 0.5 });
/// </code>
/// </example>
public sealed class ExternalProgram(string path, params IReadOnlyList<string> arguments)
{
    /// <summary>The program, as it was given.</summary>
    public string Path => path;

    /// <summary>Its arguments.</summary>
    public IReadOnlyList<string> Arguments => arguments;

    /// <summary>The levels, the coarsest first.</summary>
    public required IReadOnlyList<ProgramLevel> Levels { get; init; }

    /// <summary>The files that every solve finds in its folder.</summary>
    public IReadOnlyList<ProgramFile> Files { get; init; } = [];

    /// <summary>Variables that the program gets beside those of this process.</summary>
    public IDictionary<string, string> Environment { get; } = new Dictionary<string, string>();

    /// <summary>
    /// A file in the solve's folder that the program gets as its standard input. With null it gets none.
    /// </summary>
    public string? StandardInput { get; init; }

    /// <summary>
    /// Where the solves' folders are made. With null it is <c>solves</c> in the run directory, or the temporary
    /// directory if the run is not stored.
    /// </summary>
    public string? WorkDirectory { get; init; }

    /// <summary>Keeps the folders of the solves that succeed too. Those of failed solves are always kept.</summary>
    public bool KeepFolders { get; init; }

    /// <summary>
    /// The most that a solve may print, on both streams together. Past it the solve is ended and has failed.
    /// </summary>
    public long MaxOutputBytes { get; init; } = 100_000_000;

    /// <summary>
    /// How many solves may run at once, as for a count of licences. With null as many run as the cores allow.
    /// </summary>
    public int? MaxConcurrency { get; init; }

    /// <summary>The unit of <see cref="ProgramLevel.Work"/>.</summary>
    public string WorkUnit { get; init; } = WorkUnits.Unnamed;

    /// <inheritdoc cref="ILevelSolver{TSolution}.BiasDecay"/>
    public double? BiasDecay { get; init; }

    /// <summary>Makes a model whose quantity is one number from each solve.</summary>
    /// <param name="inputs">The random inputs.</param>
    /// <param name="read">Reads the number after the program has ended.</param>
    /// <param name="name">The quantity's name in the result.</param>
    /// <exception cref="ArgumentException">
    /// The program or a file is missing, or a template or a level is wrong.
    /// </exception>
    public MlmcModel Model(RandomInputs inputs, Func<ProgramOutput, double> read, string name = Quantity.DefaultName) =>
        MlmcModel.Create(inputs, Solver(read), Quantity.Scalar<double>(name, value => value));

    /// <summary>Makes a solver, for several quantities or for vectors and fields.</summary>
    /// <typeparam name="TSolution">What is read from one solve.</typeparam>
    /// <param name="read">Reads all that the quantities need. The solve's folder is removed when it returns.</param>
    /// <exception cref="ArgumentException">
    /// The program or a file is missing, or a template or a level is wrong.
    /// </exception>
    public ILevelSolver<TSolution> Solver<TSolution>(Func<ProgramOutput, TSolution> read) =>
        SolverWithStandIns(read, new Dictionary<int, Func<InputSample, TSolution>>());

    /// <summary>Makes a solver that computes some levels itself, as with a handbook's formula.</summary>
    /// <typeparam name="TSolution">What is read from one solve.</typeparam>
    /// <param name="read">Reads all that the quantities need. The solve's folder is removed when it returns.</param>
    /// <param name="standIns">
    /// The functions that stand in for the program, by their place in <see cref="Levels"/>.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The program or a file is missing, or a template or a level is wrong.
    /// </exception>
    public ILevelSolver<TSolution> SolverWithStandIns<TSolution>(
        Func<ProgramOutput, TSolution> read,
        IReadOnlyDictionary<int, Func<InputSample, TSolution>> standIns
    )
    {
        ArgumentNullException.ThrowIfNull(read);
        ArgumentNullException.ThrowIfNull(standIns);
        return new ProgramSolver<TSolution>(this, read, standIns);
    }

    /// <summary>Fills the command and the templates of one solve. Nothing is written or run.</summary>
    /// <param name="level">The level.</param>
    /// <param name="input">The values of the random inputs.</param>
    /// <exception cref="ArgumentException">
    /// The program or a file is missing, or the level is wrong, or a template is wrong or cannot be filled.
    /// </exception>
    public SolvePreview Preview(int level, InputSample input)
    {
        try
        {
            return new LevelSetup(this, level).Preview(input);
        }
        catch (SolverUnavailableException fault)
        {
            throw new ArgumentException(fault.Message, fault);
        }
    }
}
