using System.Collections.ObjectModel;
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

    /// <summary>The name that stands for all statistics among <see cref="Fallbacks"/>.</summary>
    public const string EveryStatistic = "*";

    private const int FunctionLevels = 12;

    // A solver that fails more often than this is broken, and its failures say nothing of the design.
    private const int MostFailures = 1000;

    // This share takes 6,000 solves, which leaves a fit some room for others.
    private const double LeastUnseenByFit = 5e-4;

    private static readonly MlmcOptions UsualOptions = new();

    private readonly List<LevelLayout> _layouts = [];
    private readonly Lock _afterwards = new();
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
            EarlierSolves = [.. options.EarlierSolves],
            MaxSkippedSamples = options is { FailedSolveIsFailure: true, MaxSkippedSamples: 0 }
                ? MostFailures
                : options.MaxSkippedSamples,
            RunDirectory = options.RunDirectory is null ? null : Path.GetFullPath(options.RunDirectory),
        };
        Table = AskedTable;
        int offered = StatedLevelCount(model, options) ?? FunctionLevels;
        LevelCount = Math.Min(offered, options.MaxLevels ?? MostLevels);
        Threads = options.Threads ?? Math.Min(Environment.ProcessorCount, MostThreads);
        int wanted = model.IsAsynchronous ? options.Threads ?? model.MaxConcurrency ?? Threads : Threads;
        Workers = Math.Min(wanted, Math.Min(model.MaxConcurrency ?? MostThreads, MostThreads));
        (_register, _designs) = (register, [.. register(this)]);
        OptionChecks.CheckFit(Options, WhyNoFit);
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
    public TableShape? AskedTable => TableShape.Of(Model, Options, IsSampled);

    /// <summary>
    /// The statistics that a fit has failed at, by name, with the reason. Ordinary samples answer them.
    /// </summary>
    public IReadOnlyDictionary<string, string> Fallbacks { get; set; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Why no model can be fitted, or null if one can.</summary>
    public string? WhyNoFit =>
        Options.Sampling != SamplingMethod.Auto ? "the sampling is not automatic"
        : Model.Inputs is not { Dimension: > 0 and var inputs } ? "a coupled sampler cannot be given chosen inputs"
        : inputs > InputSpace.MostInputs ? $"there are more than {InputSpace.MostInputs} inputs"
        : Options.PilotSamples is not null ? "a pilot run makes no fit"
        : Options.MaxUnseenShare < LeastUnseenByFit ? "MaxUnseenShare takes more solves than a fit can hold"
        : null;

    /// <summary>The inputs as a fit sees them.</summary>
    public InputSpace Space => field ??= new(Model.Inputs!, Options.Seed);

    public InputMap Map => field ??= InputMap.Of(Model.Inputs!, Space);

    /// <summary>Whether samples are bought for a statistic that a fit answers.</summary>
    public bool FitsQuestions =>
        StoredBasis?.FitsQuestions
        ?? Options.Statistics.Any(one => one is { NeedsRows: true, Tolerance: not null } && !IsSampled(one));

    /// <summary>Whether the mean must rest on ordinary samples of every level, as a table of them must.</summary>
    public bool NeedsOrdinarySamples =>
        StoredBasis?.IsOrdinary == true
        || Options.KeepSamples
        || Options.Statistics.Any(IsSampled)
        || (Table is not null && !TableShape.OfScalars.Covers(Table));

    /// <summary>Whether the mean may rest on fits, and its levels be weighed or left out.</summary>
    public bool IsAutomatic =>
        Options.Sampling == SamplingMethod.Auto && Model.Inputs is not null && !NeedsOrdinarySamples;

    /// <summary>The least probability of a value that an input declares as a switch, or 1.</summary>
    public double RarestSwitch => _rarestSwitch ??= Switches.RarestValue(Model.Inputs?.Marginals ?? []);

    public IReadOnlyList<IInputDesign> Designs => _designs;

    /// <summary>What the plans so far have frozen. It is set before the samples that depend on it are drawn.</summary>
    public Frozen Frozen { get; set; } = Frozen.Nothing;

    /// <summary>The solves from elsewhere that the fits draw on.</summary>
    public IReadOnlyList<EarlierBatch> Earlier { get; set; } = [];

    /// <summary>As how many random inputs of the base they count where they lie thinnest.</summary>
    public long EarlierCover { get; set; }

    /// <summary>Whether a fit is made from the start, and not only where a trial shows that it pays.</summary>
    public bool StartsWithFit => FitsQuestions || Earlier.Count > 0;

    /// <summary>That of a stored run which is only read, and whose options are not at hand.</summary>
    public MeanBasis? StoredBasis { get; init; }

    /// <summary>The inputs to solve, in a run that estimates nothing.</summary>
    public Listing? Given { get; init; }

    public int InputsPerSample => Table?.InputsPerSample ?? 1;

    /// <summary>The number of levels, or null for a function whose options do not state it.</summary>
    public static int? StatedLevelCount(MlmcModel model, MlmcOptions options) =>
        model.LevelCount ?? options.MaxLevels ?? options.PilotSamples?.Count;

    /// <summary>The same model and designs under other options.</summary>
    public Study With(MlmcOptions options) => new(Model, options, _register) { Frozen = Frozen, Given = Given };

    /// <summary>
    /// The seed of a group's inputs. The factor is 2⁶⁴ over the golden ratio, which no run's seed is near.
    /// </summary>
    public long SeedOf(Group group) => unchecked(Options.Seed + (Frozen.SeriesOf(group) * (long)0x9E3779B97F4A7C15));

    /// <summary>
    /// Work on a run's samples that any thread may start once the run has stopped. One does so at a time.
    /// </summary>
    public Func<T> Later<T>(Func<T> work) =>
        () =>
        {
            lock (_afterwards)
            {
                return work();
            }
        };

    public IEnumerable<EarlierBatch> EarlierOf(Group group) => Earlier.Where(batch => batch.Group == group);

    public IInputDesign Design(int id) => _designs[id];

    /// <summary>Whether a statistic rests on a table of ordinary samples.</summary>
    public bool IsSampled(Statistic statistic) => statistic.NeedsRows && WhyNotFitted(statistic) is not null;

    /// <summary>
    /// Whether failed solves count as beyond a statistic's threshold, which only a fit can allow for.
    /// </summary>
    public bool CountsFailedSolves(Statistic statistic) =>
        Options.FailedSolveIsFailure
        && statistic.Kind is StatisticKind.ProbabilityAbove or StatisticKind.ProbabilityBelow;

    public string? WhyNotFitted(Statistic statistic) =>
        WhyNoFit ?? Fallbacks.GetValueOrDefault(statistic.Name) ?? Fallbacks.GetValueOrDefault(EveryStatistic);

    /// <summary>Leaves a statistic to ordinary samples from now on, and keeps of them what it needs.</summary>
    public void FallBack(string statistic, string reason)
    {
        Fallbacks = new Dictionary<string, string>(Fallbacks) { [statistic] = reason };
        Table = Table!.GrownBy(AskedTable!);
    }

    public LevelLayout Layout(Group group) =>
        group.IsCorrection ? Layout(group.Level) : Layout(group.Level).With(group.Coarse is { } l ? Layout(l) : null);

    /// <summary>The samples with which a group that takes the place of a correction starts.</summary>
    public long WarmUp(Group group) => WarmUp(group.Coarse is null ? 0 : 1);

    /// <summary>The same, but no more than with the default options.</summary>
    public long UsualWarmUp(Group group) => Math.Min(WarmUp(group), UsualOptions.WarmUp[group.Coarse is null ? 0 : 1]);

    /// <summary>The layout of a level's rows, or null if no sample is kept.</summary>
    public RowLayout? Row(int level) => Table is null ? null : Row(level, Table);

    public RowLayout Row(int level, TableShape shape) => new(shape, Model, Layout(level));

    public Tolerance? ToleranceOf(int quantity) => Model.Quantities[quantity].Tolerance ?? Options.Tolerance;

    /// <summary>The samples with which a level starts.</summary>
    public long WarmUp(int level)
    {
        bool isForFit = level == 0 && StartsWithFit && IsAutomatic && Options.WarmUp.SequenceEqual(UsualOptions.WarmUp);
        long wanted =
            level < Options.PilotSamples?.Count ? Options.PilotSamples[level]
            : !isForFit ? Options.WarmUp[Math.Min(level, Options.WarmUp.Count - 1)]
            : FitsQuestions ? Math.Max(Tuning.FewSamples, Tuning.FitWarmUp - EarlierCover)
            : Math.Max(Tuning.FitWarmUp, Options.WarmUp[0] - EarlierCover);
        return Math.Min(wanted, Options.MaxSamples ?? long.MaxValue);
    }

    /// <summary>The samples with which a level joins a run under way. A question's fit needs some of its own.</summary>
    public long LaterWarmUp(int level)
    {
        long plain = WarmUp(level);
        return FitsQuestions ? Math.Max(plain, Tuning.FewestFitted + Math.Min(plain, UsualOptions.WarmUp[^1])) : plain;
    }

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
