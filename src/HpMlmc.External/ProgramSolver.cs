using System.ComponentModel;
using System.Diagnostics;
using System.Security.Cryptography;
using HpMlmc.External.Processes;
using HpMlmc.External.Setup;
using HpMlmc.Models;
using HpMlmc.Statistics;

namespace HpMlmc.External;

/// <summary>Solves by making a folder, running the program there, and reading what it left.</summary>
internal sealed class ProgramSolver<TSolution> : ILevelSolver<TSolution>, IInputAwareSolver
{
    private readonly ExternalProgram _program;
    private readonly Func<ProgramOutput, TSolution> _read;
    private readonly Dictionary<int, Func<InputSample, TSolution>> _standIns;
    private readonly string? _workDirectory;
    private readonly LevelSetup[] _levels;
    private readonly ContentHash _hash = new();
    private readonly FolderRemoval _removal = new();
    private readonly SharedDaemons _daemons = new();

    public ProgramSolver(
        ExternalProgram program,
        Func<ProgramOutput, TSolution> read,
        IReadOnlyDictionary<int, Func<InputSample, TSolution>> standIns
    )
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(program.MaxOutputBytes, nameof(program.MaxOutputBytes));
        (_program, _read, _standIns) = (program, read, new(standIns));
        _workDirectory = program.WorkDirectory is null ? null : Path.GetFullPath(program.WorkDirectory);
        _levels = program.Levels is { Count: > 0 }
            ? [.. program.Levels.Select((_, level) => new LevelSetup(program, level))]
            : throw new ArgumentException("The program needs at least one level.");
        if (_levels.DistinctBy(level => level.Work is null).Count() > 1)
        {
            throw new ArgumentException("Work must be stated on all levels or on none.");
        }

        if (standIns.Any(pair => pair.Key < 0 || pair.Key >= _levels.Length || pair.Value is null))
        {
            throw new ArgumentException($"A stand-in must be a function for a level from 0 to {_levels.Length - 1}.");
        }
    }

    public int LevelCount => _levels.Length;

    public int? MaxConcurrency => _program.MaxConcurrency;

    public string WorkUnit => _program.WorkUnit;

    public double? BiasDecay => _program.BiasDecay;

    public LevelInfo Describe(int level) => _levels[level].Describe(_hash);

    public LevelInfo Describe(int level, RandomInputs inputs) => _levels[level].Describe(_hash, inputs);

    public TSolution Solve(int level, InputSample input, SolveContext context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        var solution = _standIns.TryGetValue(level, out var standIn)
            ? standIn(input)
            : SolveInFolder(level, input, context);
        if (_levels[level].Work is { } work)
        {
            context.ReportWork(work);
        }

        return solution;
    }

    private TSolution SolveInFolder(int level, InputSample input, SolveContext context)
    {
        string sample = context.Sample switch
        {
            null => LevelSetup.UnnamedSample,
            { Design: { } design } id => Invariant($"level{id.Level}-{design}{id.Index}"),
            { IsFitPoint: true } id => Invariant($"level{id.Level}-point{id.Index}"),
            { Replicate: null } id => Invariant($"level{id.Level}-sample{id.Index}"),
            { } id => Invariant($"level{id.Level}-replicate{id.Replicate}-sample{id.Index}"),
        };

        // The random part keeps apart the retries of a sample, and runs that share a directory.
        string folder = Path.Combine(
            _workDirectory ?? (context.RunDirectory is { } run ? Path.Combine(run, "solves") : Path.GetTempPath()),
            Invariant($"{sample}-solve{level}-{RandomNumberGenerator.GetHexString(8, lowercase: true)}")
        );
        bool keep = false;
        try
        {
            // What the program leaves running is ended after the reading, since a reader may wait for its files.
            using var tree = ProcessTree.For(folder, _daemons);
            var capture = new OutputCapture(folder, _program.MaxOutputBytes);
            var ending = Run(_levels[level], folder, input, sample, tree, capture, context.CancellationToken);
            if (context.Timer.Overdue is null)
            {
                // A program that was interrupted may have printed a result that is not its last.
                context.CancellationToken.ThrowIfCancellationRequested();
            }

            keep = true;
            var solution = Read(new ProgramOutput(folder, capture.OutputPath, level, input), ending, capture);
            keep = _program.KeepFolders;
            return solution;
        }
        finally
        {
            if (!keep)
            {
                _removal.Remove(folder);
            }
        }
    }

    private ProgramEnding Run(
        LevelSetup level,
        string folder,
        InputSample input,
        string sample,
        ProcessTree tree,
        OutputCapture capture,
        CancellationToken cancellation
    )
    {
        ProcessStartInfo? start = null;
        try
        {
            Directory.CreateDirectory(folder);
            start = level.Prepare(folder, input, sample);
            if (OperatingSystem.IsWindows())
            {
                BatchCommand.Adapt(start, level.Program);
            }

            string? standardInput = _program.StandardInput is { } name ? Path.Combine(folder, name) : null;
            return ProgramRunner.Run(start, tree, standardInput, capture, cancellation);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or Win32Exception)
        {
            // A full disk or a missing launcher is not the sample's fault, so it ends the run and nothing is skipped.
            string reason =
                fault is Win32Exception refusal && start is not null
                    ? StartFault.Explain(refusal, start.FileName)
                    : fault.Message;
            throw new SolverUnavailableException($"'{level.ProgramName}' could not be run: {reason}", fault);
        }
    }

    private TSolution Read(ProgramOutput output, ProgramEnding ending, OutputCapture capture)
    {
        ExternalProgramException Failure(string what, Exception? cause = null) =>
            new(
                $"On level {output.Level}, '{_levels[output.Level].ProgramName}' {what}. "
                    + $"Its folder is kept: '{output.Folder}'."
                    + capture.Tails(),
                output.Folder,
                ending.ExitCode,
                cause
            );

        if (!ending.Succeeded)
        {
            throw Failure($"{ending}");
        }

        try
        {
            // The estimator would refuse such values too, but only once the folder is gone.
            var solution = _read(output);
            var values = solution is double value ? [value] : solution as IEnumerable<double> ?? [];
            double first = values.FirstOrDefault(one => !double.IsFinite(one));
            return double.IsFinite(first)
                ? solution
                : throw new FormatException(Invariant($"{first} was read, which is not finite"));
        }
        catch (Exception fault) when (fault is not SolverUnavailableException)
        {
            throw Failure($"{ending} and gave no result: {fault.Message.TrimEnd('.')}", fault);
        }
    }
}
