using HpMlmc.Options;
using HpMlmc.Planning.Rules;
using Microsoft.Extensions.Logging;

namespace HpMlmc;

/// <summary>What an estimate must reach, what it may spend, and how it runs.</summary>
public sealed record MlmcOptions
{
    internal const double DefaultAlpha = 0.025;

    /// <summary>
    /// The tolerance of each quantity that has none of its own. A pilot run, or a run with a budget, needs none.
    /// </summary>
    public Tolerance? Tolerance { get; init; }

    /// <summary>
    /// What to estimate beside the means. Where one of these has a tolerance, the means need none of their own.
    /// </summary>
    public IReadOnlyList<Statistic> Statistics { get; init; } = [];

    /// <summary>
    /// Keeps each sample's values and work, as <see cref="MlmcResult.KeptSamples"/>. Probabilities, quantiles and
    /// Sobol′ indices keep those of the scalar quantities anyway. A run stops before it keeps more than 2²⁶ numbers.
    /// </summary>
    public bool KeepSamples { get; init; }

    /// <summary>
    /// The share of each tolerance that goes to the bias, between 0 and 1. The rest goes to sampling. A smaller share
    /// saves work where fine levels are cheap.
    /// </summary>
    public double BiasShare { get; init; } = ToleranceSplit.DefaultBiasShare;

    /// <summary>
    /// Asks for the mean on the finest level, and not for the limit of ever finer ones. All levels are then used, even
    /// a single one, and the error has no bias part. A function needs <see cref="MaxLevels"/> with it.
    /// </summary>
    public bool FinestLevelIsTruth { get; init; }

    /// <summary>The seed. Runs with different seeds share no sample.</summary>
    public long Seed { get; init; }

    /// <summary>How the inputs are drawn.</summary>
    public SamplingMethod Sampling { get; init; }

    /// <summary>How levels and samples are chosen.</summary>
    public MlmcAlgorithm Algorithm { get; init; }

    /// <summary>
    /// The most levels to use, from 1 to 64. With null, a solver's levels are all available, and a function has 12.
    /// </summary>
    public int? MaxLevels { get; init; }

    /// <summary>
    /// The work of one solve on a level, in any unit. It replaces the work that solves report, or their measured time,
    /// and so makes a function's run reproducible to the bit. A correction costs its level plus the one below.
    /// </summary>
    public Func<int, double>? WorkPerLevel { get; init; }

    /// <summary>
    /// The samples with which each level starts, at least 2. The last count serves all further levels.
    /// </summary>
    public IReadOnlyList<long> WarmUp { get; init; } = [100, 10, 3];

    /// <summary>α: the probability that a level's lower bound on the samples exceeds the optimal count.</summary>
    public double Alpha { get; init; } = DefaultAlpha;

    /// <summary>
    /// ζ in each of a level's iterations, the last serving all further ones: 1 goes to the lower bound on the samples,
    /// which wastes few, and 0 to their estimate, which takes few iterations. With null it is 1, 0.5, 0, or 0 for fixed
    /// levels.
    /// </summary>
    public IReadOnlyList<double>? Zeta { get; init; }

    /// <summary>
    /// Makes this a pilot run: one count, at least 2, for each level to judge. The result has the usual diagnostics,
    /// and projects the cost of the tolerance if there is one.
    /// </summary>
    public IReadOnlyList<long>? PilotSamples { get; init; }

    /// <summary>
    /// The most work to spend, in the result's unit, stored samples included. The warm-up runs whatever it costs.
    /// </summary>
    public double? MaxWork { get; init; }

    /// <summary>The longest this call may take. Solves under way are then cancelled.</summary>
    public TimeSpan? MaxTime { get; init; }

    /// <summary>The most samples that any one level may have, at least 2.</summary>
    public long? MaxSamples { get; init; }

    /// <summary>How often a failed sample is tried again with the same inputs.</summary>
    public int Retries { get; init; }

    /// <summary>
    /// How many failed samples may be left out before the run stops. Leaving any out may bias the estimate.
    /// </summary>
    public long MaxSkippedSamples { get; init; }

    /// <summary>The threads to use, from 1 to 1,024, or null for all cores. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// Where the run is stored as it goes: a new or empty directory, or that of an earlier run of the same study, which
    /// then goes on.
    /// </summary>
    public string? RunDirectory { get; init; }

    /// <summary>Discards the run stored in <see cref="RunDirectory"/>. Other files are never touched.</summary>
    public bool Overwrite { get; init; }

    /// <summary>
    /// Names the model and its settings in the run directory, which refuses any other name. With a name or without,
    /// stored samples are solved again and compared where that is cheap.
    /// </summary>
    public string? ModelName { get; init; }

    /// <summary>
    /// Makes Ctrl-C and, on Unix, SIGTERM cancel the run, so that it saves and returns. A second signal ends the
    /// process.
    /// </summary>
    public bool CancelOnSignal { get; init; }

    /// <summary>Hears of each iteration, retry and skipped sample, and of an executor's jobs and troubles.</summary>
    public ILogger? Logger { get; init; }

    /// <summary>Where samples run, such as on Slurm. With null they run on this process's threads.</summary>
    public SampleExecutor? Executor { get; init; }

    /// <summary>
    /// The longest that one solve on a level may take, or <see cref="Timeout.InfiniteTimeSpan"/>. A solve that takes
    /// longer is cancelled, and its sample has failed. The wait for a UM-Bridge server does not count.
    /// </summary>
    public Func<int, TimeSpan>? MaxSolveTime { get; init; }

    /// <summary>
    /// Samples that are known to fail, as <see cref="SampleFailedException.Sample"/> names them. They are left out
    /// unsolved, beyond <see cref="MaxSkippedSamples"/>, which may bias the estimate. A stored sample stays.
    /// </summary>
    public IReadOnlyCollection<SampleId> SamplesToSkip { get; init; } = [];

    /// <summary>
    /// Goes on with a stored run although the model now gives other values for its samples, or may do so. The estimate
    /// then mixes both models, and says so from then on.
    /// </summary>
    public bool AcceptChangedModel { get; init; }

    /// <summary>
    /// Demands so many solves that <see cref="MlmcResult.UnseenShare"/> is at most this, between 0 and 1. That takes
    /// about 3 over it, on the cheapest level that could show a feature.
    /// </summary>
    public double? MaxUnseenShare { get; init; }

    /// <summary>
    /// Other run directories, whose inputs may have had other distributions, and CSV files of solves of the same model.
    /// Automatic sampling draws on them, and solves a few again as a check.
    /// </summary>
    public IReadOnlyList<string> EarlierSolves { get; init; } = [];

    /// <summary>
    /// Counts a failed solve as beyond the threshold of every probability, and does not stop the run for it. All other
    /// statistics leave it out. It needs automatic sampling, and allows 1,000 such solves unless <see
    /// cref="MaxSkippedSamples"/> is set.
    /// </summary>
    public bool FailedSolveIsFailure { get; init; }
}
