using HpMlmc.Models;
using HpMlmc.Planning.Rules;
using HpMlmc.Statistics;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace HpMlmc.Options;

/// <summary>A model with checked options, and what follows from the two.</summary>
internal sealed class Study
{
    public const int MostLevels = 64;
    public const int MostThreads = 1024;

    /// <summary>Counts stop here, where a double still tells one from the next.</summary>
    public const long MostSamples = 1L << 53;

    private const int FunctionLevels = 12;

    private readonly List<LevelLayout> _layouts = [];
    private readonly Func<Study, IEnumerable<IInputDesign>> _register;
    private readonly IInputDesign[] _designs;
    private double? _rarestSwitch;

    /// <param name="model">The model.</param>
    /// <param name="options">The options.</param>
    /// <param name="register">Makes the designs, whose ids count from 0.</param>
    public Study(MlmcModel model, MlmcOptions options, Func<Study, IEnumerable<IInputDesign>> register)
    {
        OptionChecks.Check(model, options);
        Model = model;
        Options = options with
        {
            Statistics = [.. options.Statistics],
            WarmUp = [.. options.WarmUp],
            Zeta = options.Zeta?.ToArray(),
            PilotSamples = options.PilotSamples?.ToArray(),
            SamplesToSkip = options.SamplesToSkip.ToHashSet(),
            RunDirectory = options.RunDirectory is null ? null : Path.GetFullPath(options.RunDirectory),
        };
        Table = AskedTable = TableShape.Of(model, options);
        int offered = StatedLevelCount(model, options) ?? FunctionLevels;
        LevelCount = Math.Min(offered, options.MaxLevels ?? MostLevels);
        Threads = options.Threads ?? Math.Min(Environment.ProcessorCount, MostThreads);
        int wanted = model.IsAsynchronous ? options.Threads ?? model.MaxConcurrency ?? Threads : Threads;
        Workers = Math.Min(wanted, Math.Min(model.MaxConcurrency ?? MostThreads, MostThreads));
        (_register, _designs) = (register, [.. register(this)]);
    }

    public MlmcModel Model { get; }

    public MlmcOptions Options { get; }

    public ILogger Log => Options.Logger ?? NullLogger.Instance;

    /// <summary>How many levels the run may use.</summary>
    public int LevelCount { get; }

    /// <summary>The threads that the solves under way share.</summary>
    public int Threads { get; }

    /// <summary>How many solves run at once.</summary>
    public int Workers { get; }

    /// <summary>
    /// What is kept of each sample, or null for nothing. Before any sample, a stored run may set its own, which can
    /// be more than the options ask for.
    /// </summary>
    public TableShape? Table { get; set; }

    /// <summary>What the options ask to have of each sample, or null for nothing.</summary>
    public TableShape? AskedTable { get; }

    /// <summary>
    /// Whether polynomials may be fitted, and coarse levels left out. A coupled sampler cannot be given an input, and a
    /// table must hold ordinary samples of every level to answer any question later.
    /// </summary>
    public bool IsAutomatic => Options.Sampling == SamplingMethod.Auto && Model.Inputs is not null && Table is null;

    /// <summary>The least probability of a value that an input declares as a switch, or 1.</summary>
    public double RarestSwitch => _rarestSwitch ??= Switches.RarestValue(Model.Inputs?.Marginals ?? []);

    public IReadOnlyList<IInputDesign> Designs => _designs;

    /// <summary>The weights that the plans so far have frozen. They are set before their groups are sampled.</summary>
    public IReadOnlyList<GroupWeights> FrozenWeights { get; set; } = [];

    public int InputsPerSample => Table?.InputsPerSample ?? 1;

    /// <summary>The number of levels, or null for a function whose options do not state it.</summary>
    public static int? StatedLevelCount(MlmcModel model, MlmcOptions options) =>
        model.LevelCount ?? options.MaxLevels ?? options.PilotSamples?.Count;

    /// <summary>The same model and designs under other options.</summary>
    public Study With(MlmcOptions options) => new(Model, options, _register);

    public IInputDesign Design(int id) => _designs[id];

    /// <summary>What a group multiplies the coarse values of each quantity by, or null for 1.</summary>
    public double[]? Weights(Group group) => FrozenWeights.FirstOrDefault(frozen => frozen.Group == group)?.Values;

    public LevelLayout Layout(Group group) =>
        group.IsCorrection ? Layout(group.Level) : Layout(group.Level).With(group.Coarse is { } l ? Layout(l) : null);

    /// <summary>The samples with which a group that takes the place of a correction starts.</summary>
    public long WarmUp(Group group) => WarmUp(group.Coarse is null ? 0 : 1);

    /// <summary>The same, but no more than with the default options.</summary>
    public long UsualWarmUp(Group group) =>
        Math.Min(WarmUp(group), new MlmcOptions().WarmUp[group.Coarse is null ? 0 : 1]);

    /// <summary>The layout of a level's rows, or null if no sample is kept.</summary>
    public RowLayout? Row(int level) => Table is null ? null : Row(level, Table);

    public RowLayout Row(int level, TableShape shape) => new(shape, Model, Layout(level));

    public Tolerance? ToleranceOf(int quantity) => Model.Quantities[quantity].Tolerance ?? Options.Tolerance;

    /// <summary>The samples with which a level starts.</summary>
    public long WarmUp(int level) =>
        Math.Min(
            level < Options.PilotSamples?.Count
                ? Options.PilotSamples[level]
                : Options.WarmUp[Math.Min(level, Options.WarmUp.Count - 1)],
            Options.MaxSamples ?? long.MaxValue
        );

    /// <summary>A level's layout, made at first use so that levels that are never reached cost nothing.</summary>
    public LevelLayout Layout(int level)
    {
        lock (_layouts)
        {
            while (_layouts.Count <= level)
            {
                _layouts.Add(new LevelLayout(Model, _layouts.LastOrDefault()));
            }

            return _layouts[level];
        }
    }

    /// <summary>The work of a group's sample by the options, or null where they state none.</summary>
    public double? StatedWork(Group group) =>
        Options.WorkPerLevel is null
            ? null
            : InputsPerSample * (SolveWork(group.Level) + (group.Coarse is { } coarse ? SolveWork(coarse) : 0));

    /// <summary>The cores that a sample of a level occupies, or null where neither of its solves states any.</summary>
    public int? SampleCores(int level)
    {
        int?[] stated = [Layout(level).Info.Cores, Layout(level).Below?.Info.Cores];
        return stated.Min() < 1
            ? throw new ArgumentException(Invariant($"A level's Cores must be at least 1, not {stated.Min()}."))
            : stated.Max();
    }

    private double SolveWork(int level)
    {
        double work = Options.WorkPerLevel!(level);
        return work > 0 && double.IsFinite(work)
            ? work
            : throw new ArgumentException(
                Invariant($"WorkPerLevel must be positive and finite, but is {work} on level {level}.")
            );
    }
}
