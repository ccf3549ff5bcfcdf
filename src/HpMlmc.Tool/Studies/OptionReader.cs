using HpMlmc.Tool.Solvers;

namespace HpMlmc.Tool.Studies;

/// <summary>Reads the keys at the top of a study file. Each is the option of the same words.</summary>
internal static class OptionReader
{
    private static readonly Dictionary<string, SamplingMethod> Samplings = new()
    {
        ["auto"] = SamplingMethod.Auto,
        ["mc"] = SamplingMethod.MonteCarlo,
        ["qmc"] = SamplingMethod.QuasiMonteCarlo,
    };

    private static readonly Dictionary<string, MlmcAlgorithm> Algorithms = new()
    {
        ["confidence_intervals"] = MlmcAlgorithm.ConfidenceIntervals,
        ["fixed_levels"] = MlmcAlgorithm.FixedLevels,
    };

    /// <param name="root">The file's top.</param>
    /// <param name="hasLevels">Whether it has levels. Without them there is no mesh whose error could count.</param>
    /// <param name="isResumed">Whether a stored run goes on, which has a copy of the earlier solves.</param>
    public static MlmcOptions Read(Section root, bool hasLevels, bool isResumed)
    {
        var usual = new MlmcOptions();
        long seed = root["seed"]?.Whole(long.MinValue) ?? usual.Seed;
        return new()
        {
            ModelName = root["name"]?.Text(),
            Sampling = root["sampling"]?.Choice(Samplings) ?? SamplingMethod.Auto,
            Seed = seed,
            Threads = root["threads"]?.Count(),
            Tolerance = root["tolerance"]?.Tolerance(),
            FinestLevelIsTruth = root["finest_level_is_truth"]?.Truth() ?? !hasLevels,
            MaxLevels = root["max_levels"]?.Count(),
            MaxWork = root["max_work"]?.Positive(),
            MaxTime = root["max_time"]?.Time(),
            MaxSamples = root["max_samples"]?.Whole(1),
            MaxUnseenShare = root["max_unseen_share"]?.Share(),
            EarlierSolves = root["earlier_solves"]?.OneOrMany(path => isResumed ? path.FullPath() : path.ExistingPath())
                ?? [],
            KeepSamples = root["keep_samples"]?.Truth() ?? usual.KeepSamples,
            Retries = root["retries"]?.Count(0) ?? usual.Retries,
            MaxSkippedSamples = root["max_skipped_samples"]?.Whole(0) ?? usual.MaxSkippedSamples,
            FailedSolveIsFailure = root["failed_solve_is_failure"]?.Truth() ?? usual.FailedSolveIsFailure,
            SamplesToSkip = root["samples_to_skip"]?.OneOrMany(sample => sample.Table(id => Sample(id, seed))) ?? [],
            PilotSamples = root["pilot_samples"]?.List(count => count.Whole(1)),
            WarmUp = root["warm_up"]?.List(count => count.Whole(1)) ?? usual.WarmUp,
            BiasShare = root["bias_share"]?.Share() ?? usual.BiasShare,
            Algorithm = root["algorithm"]?.Choice(Algorithms) ?? usual.Algorithm,
            Alpha = root["alpha"]?.Number() ?? usual.Alpha,
            Zeta = root["zeta"]?.Numbers(),
        };
    }

    /// <summary>The time limit of each level's solves: its own, or else that at the top.</summary>
    public static Func<int, TimeSpan>? SolveTimes(Entry? shared, Level[] levels)
    {
        var usual = shared?.Time();
        TimeSpan?[] limits = [.. levels.Select(level => level.Table["max_solve_time"]?.Time() ?? usual)];
        return limits.Any(limit => limit is not null) ? level => limits[level] ?? Timeout.InfiniteTimeSpan : null;
    }

    private static SampleId Sample(Section id, long seed) =>
        new()
        {
            Seed = seed,
            Level = id.Need("level").Count(0),
            Index = id.Need("sample", "fit_point").Whole(0),
            IsFitPoint = id["fit_point"] is not null,
            Replicate = id["replicate"]?.Count(0),
            IsUnpaired = id["alone"]?.Truth() ?? false,
            CoarseLevel = id["with_level"]?.Count(0),
            Design = id["design"]?.Text(),
            Series = id["series"]?.Count(0) ?? 0,
        };
}
