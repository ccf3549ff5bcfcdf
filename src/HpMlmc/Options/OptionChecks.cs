using System.Diagnostics.CodeAnalysis;

namespace HpMlmc.Options;

/// <summary>
/// Refuses options that are out of range or do not suit the model, before anything is run or written.
/// </summary>
internal static class OptionChecks
{
    public static void Check(MlmcModel model, MlmcOptions options)
    {
        CheckStatistics(model, options);
        CheckModel(model, options);
        CheckPlanning(options);
        CheckLimits(options);
        Require(
            options.Threads is null or (>= 1 and <= Study.MostThreads),
            $"Threads must be 1 to {Study.MostThreads}, not {options.Threads}."
        );
        Require(
            options.RunDirectory is null || !string.IsNullOrWhiteSpace(options.RunDirectory),
            $"RunDirectory must not be empty."
        );
    }

    /// <summary>Refuses the options that rest on a fit, given why there can be none.</summary>
    public static void CheckFit(MlmcOptions options, string? whyNoFit)
    {
        string? option =
            options.EarlierSolves.Count > 0 ? nameof(options.EarlierSolves)
            : options.FailedSolveIsFailure ? nameof(options.FailedSolveIsFailure)
            : null;
        Require(
            option is null || whyNoFit is null,
            $"{option} needs the fit that SamplingMethod.Auto makes, but {whyNoFit}."
        );
    }

    /// <summary>The index of the first quantity that a statistic is asked of.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public static int FirstQuantityOf(MlmcModel model, Statistic statistic)
    {
        string[] names = [.. model.Quantities.Select(quantity => quantity.Name)];
        Require(
            statistic.Quantity is null || names.Contains(statistic.Quantity),
            $"A statistic is asked of '{statistic.Quantity}', but the quantities are '{string.Join("', '", names)}'."
        );
        int first = model.Quantities.ToList().FindIndex(statistic.AppliesTo);
        Require(
            first >= 0,
            $"The {statistic.Name} needs a scalar quantity, and '{statistic.Quantity ?? names[0]}' is not one. ",
            $"Add the value that matters as a quantity of its own."
        );
        return first;
    }

    private static void CheckStatistics(MlmcModel model, MlmcOptions options)
    {
        Require(
            options.Statistics?.All(statistic => statistic is not null) == true,
            $"Statistics must not be null, nor hold null."
        );
        foreach (var statistic in options.Statistics)
        {
            FirstQuantityOf(model, statistic);
        }
    }

    private static void CheckModel(MlmcModel model, MlmcOptions options)
    {
        Require(model.LevelCount is null or >= 1, $"The solver must have at least one level, not {model.LevelCount}.");
        Require(
            model.MaxConcurrency is null or >= 1,
            $"The solver's MaxConcurrency must be at least 1, not {model.MaxConcurrency}."
        );
        Require(
            model.BiasDecay is null or (> 0 and < 1),
            $"The solver's BiasDecay must lie between 0 and 1, not {model.BiasDecay}."
        );

        bool hasEnd =
            options.Tolerance is not null
            || options.PilotSamples is not null
            || options.Statistics.Any(statistic => statistic.Tolerance is not null)
            || options.MaxWork is not null
            || options.MaxTime is not null
            || options.MaxSamples is not null;
        string? open = model.Quantities.FirstOrDefault(quantity => quantity.Tolerance is null)?.Name;
        Require(
            hasEnd || open is null,
            $"Quantity '{open}' has no tolerance. Set Tolerance, a budget or PilotSamples in the options."
        );

        int? pilotLevels = options.PilotSamples?.Count;
        int levels = Math.Min(model.LevelCount ?? Study.MostLevels, options.MaxLevels ?? Study.MostLevels);
        Require(
            !(pilotLevels > levels && levels >= 1),
            $"PilotSamples has {pilotLevels} counts, but there are only {levels} levels."
        );
        Require(
            options.Algorithm != MlmcAlgorithm.FixedLevels || Study.StatedLevelCount(model, options) is not null,
            $"With fixed levels a function needs MaxLevels, its number of levels."
        );
        Require(
            !options.FinestLevelIsTruth || Study.StatedLevelCount(model, options) is not null,
            $"With FinestLevelIsTruth a function needs MaxLevels, its number of levels."
        );
        Require(
            options.Sampling != SamplingMethod.QuasiMonteCarlo || model.Inputs is not null,
            $"Quasi-Monte Carlo needs a fixed number of inputs, and a coupled model draws any number from its stream. ",
            $"Declare them as RandomInputs, or use plain sampling."
        );
    }

    private static void CheckPlanning(MlmcOptions options)
    {
        Require(Enum.IsDefined(options.Sampling), $"There is no sampling method {options.Sampling}.");
        Require(Enum.IsDefined(options.Algorithm), $"There is no algorithm {options.Algorithm}.");
        Require(AreCounts(options.WarmUp), $"WarmUp needs at least one count, each from 2 to 2^53.");
        Require(
            options.PilotSamples is null || AreCounts(options.PilotSamples),
            $"PilotSamples needs at least one count, each from 2 to 2^53."
        );
        Require(options.BiasShare is > 0 and < 1, $"BiasShare must lie between 0 and 1, not {options.BiasShare}.");
        Require(options.Alpha is > 0 and < 1, $"Alpha must lie between 0 and 1, not {options.Alpha}.");
        Require(
            options.Zeta is null || (options.Zeta.Count > 0 && options.Zeta.All(zeta => zeta is >= 0 and <= 1)),
            $"Zeta needs at least one value, each from 0 to 1."
        );
    }

    private static void CheckLimits(MlmcOptions options)
    {
        Require(
            options.MaxLevels is null or (>= 1 and <= Study.MostLevels),
            $"MaxLevels must be 1 to {Study.MostLevels}, not {options.MaxLevels}."
        );
        Require(
            options.MaxWork is null or (> 0 and < double.PositiveInfinity),
            $"MaxWork must be positive and finite, not {options.MaxWork}."
        );
        Require(
            options.MaxTime is null || options.MaxTime > TimeSpan.Zero,
            $"MaxTime must be positive, not {options.MaxTime}."
        );
        Require(options.MaxSamples is null or >= 2, $"MaxSamples must be at least 2, not {options.MaxSamples}.");
        Require(
            options.MaxUnseenShare is null or (> 0 and < 1),
            $"MaxUnseenShare must lie between 0 and 1, not {options.MaxUnseenShare}."
        );
        Require(
            options.EarlierSolves?.All(path => !string.IsNullOrWhiteSpace(path)) == true,
            $"EarlierSolves must not be null, nor hold an empty path."
        );
        Require(options.Retries >= 0, $"Retries must not be negative, but is {options.Retries}.");
        Require(
            options.MaxSkippedSamples >= 0,
            $"MaxSkippedSamples must not be negative, but is {options.MaxSkippedSamples}."
        );
        Require(options.SamplesToSkip is not null, $"SamplesToSkip must not be null.");
        foreach (var sample in options.SamplesToSkip)
        {
            Require(
                sample is { Level: >= 0, Index: >= 0, Replicate: null or >= 0 } && sample.Seed == options.Seed,
                $"SamplesToSkip names {sample}, which is no sample of a run with seed {options.Seed}."
            );
        }
    }

    private static bool AreCounts(IReadOnlyList<long>? counts) =>
        counts is { Count: > 0 } && counts.All(count => count is >= 2 and <= Study.MostSamples);

    private static void Require([DoesNotReturnIf(false)] bool condition, params FormattableString[] message)
    {
        if (!condition)
        {
            throw new ArgumentException(string.Concat(message.Select(Invariant)));
        }
    }
}
