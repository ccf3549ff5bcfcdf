using System.Collections.Immutable;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using HpMlmc.Analysis;
using HpMlmc.Diagnostics;
using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Planning;
using HpMlmc.Statistics;

namespace HpMlmc.Driver;

/// <summary>Turns the state of a run into its public result.</summary>
internal static class ResultBuilder
{
    // Each end of a 95% interval.
    private const double Miss = 0.025;

    public static MlmcResult Build(
        RunState state,
        Decision decision,
        IEnumerable<PlannedIteration> history,
        IAllocator allocator
    )
    {
        QuantityEstimate[] estimates = [.. state.Quantities.Select(quantity => Estimate(state, quantity, decision))];
        var projection = Projection.Of(state, allocator);
        var options = state.Study.Options;
        return new MlmcResult
        {
            StopReason = decision.Reason,
            Message = decision.Message,
            Quantities = estimates,
            Warnings = [.. Warnings.Of(state, estimates)],
            History = [.. history.Select(plan => new Iteration { Levels = plan.Counts })],
            TotalWork = state.TotalWork,
            WorkUnit = state.WorkUnit,
            CoreSeconds = state.Parts.Sum(level => level.Samples * level.Pooled.MeanSeconds),
            ProjectedWork = projection?.Work,
            ProjectedCoreSeconds = projection?.CoreSeconds,
            Seed = options.Seed,
            Sampling = options.Sampling,
            ModelName = options.ModelName,
            KeptSamples = state.Study.Table is null ? null : new KeptSamples(state),
        };
    }

    private static QuantityEstimate Estimate(RunState state, QuantityState quantity, Decision decision)
    {
        var source = state.Study.Model.Quantities[quantity.Index];
        int finest = state.Finest.Level;
        var space = source.GetOutputSpace(finest);

        ImmutableArray<double> Output(double[] values, double least)
        {
            double[] output = new double[space.Length];
            if (values.Length > 0)
            {
                source.ToOutput(finest, values, output);
            }

            TensorPrimitives.Max(output, values.Length > 0 ? least : double.NaN, output);
            return ImmutableCollectionsMarshal.AsImmutableArray(output);
        }

        var error = quantity.Mean.Error;
        bool hasVariance =
            state.Levels[0].Samples > 1 && quantity.VarianceMismatch is null && !quantity.Mean.IsTooSmall;

        // The errors come first, so that a large field's scratch arrays are free before its other arrays are made.
        var varianceErrors =
            hasVariance && space.Kind == QuantityKind.Field ? Output(VarianceNoise.Of(quantity, state.Terms), 0) : [];
        return new QuantityEstimate
        {
            Name = quantity.Name,
            Space = space,
            Means = Output(quantity.Mean.Values, double.NegativeInfinity),
            Variances = Output(hasVariance ? quantity.Variance.Values : [], 0),
            VarianceErrors = varianceErrors,
            Tolerance = Finite(quantity.OfMean?.Tolerance),
            SamplingShare = ToleranceSplit.Of(1, state.Study.Options).Sampling,
            Converged = !state.HasNoVariation && quantity.Demands.Any() && quantity.Demands.All(demand => demand.IsMet),
            StatisticalError = error.Statistical,
            BiasEstimate = error.Bias.Size,
            Margin = quantity.HasNoVariation ? null : Finite(error.Margin),
            TruthLevel = state.Assumptions.Truth,
            VarianceEstimate = StatisticResults.Variance(quantity, hasVariance),
            StandardDeviationEstimate = StatisticResults.Deviation(quantity, hasVariance),
            Statistics = StatisticResults.OnTable(quantity),
            Distribution = StatisticResults.Distribution(quantity, isFinal: decision.Next is null),
            BiasDecay = quantity.HasNoVariation ? null : error.Bias.Decay,
            BiasDecayIsStated = error.Bias.IsStated,
            Levels = [.. state.Levels.Select(level => Summarize(state, level.Layout.Level, quantity))],
            Diagnostics = RateFit.Diagnose(state, quantity),
        };
    }

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    /// <summary>
    /// The base shows its own values, as level 0 does. The counts and costs are of all a level's samples.
    /// </summary>
    private static LevelSummary Summarize(RunState state, int l, QuantityState quantity)
    {
        int term = l == state.Base ? 0 : l;
        var level = l < state.Base ? state.Levels[l] : state.Terms[term];
        LevelState[] parts = [.. state.Parts.Where(part => part.Layout.Level == l)];
        long samples = parts.Sum(part => part.Samples);
        double PerSample(Func<LevelState, double> cost) =>
            samples == 0 ? 0 : parts.Sum(part => (double)part.Samples / samples * cost(part));

        var correction = level.Corrections[quantity.Index];
        var space = level.Layout.Spaces[quantity.Index];
        var pooled = level.Pooled.Correction.Means(level.Layout.Offset(quantity.Index), space.Length);

        // A level that is left out, or above one with no sample, is not in the sum, and shows its plain moments.
        var mean =
            l >= state.Base && term < quantity.Mean.Terms.Count
                ? quantity.Mean.Terms[term]
                : new(
                    pooled is [var only] ? only : space.Norm(pooled),
                    level.Samples > 1 ? Math.Sqrt(correction.Variance / level.Samples) : double.PositiveInfinity
                );
        double sigma = Math.Sqrt(correction.Variance);
        double kurtosis = correction.Scatter.Tails - Scatter.NormalKurtosis;
        bool hasVariance = level.Samples > 1;
        return new LevelSummary
        {
            Level = level.Layout.Level,
            Info = level.Layout.Info,
            Samples = samples,
            SkippedSamples = parts.Sum(part => part.Skipped),
            Replicates = level.Sampled.Replicates,
            FitPoints = (long)level.Counts.FitPoints,
            IsLeftOut = l < state.Base,
            WorkPerSample = PerSample(part => part.Work),
            SecondsPerSample = PerSample(part => part.Pooled.MeanSeconds),
            Mean = space.Length == 1 ? mean.Size : null,
            MeanNorm = space.Length == 1 ? space.Norm([mean.Size]) : mean.Size,
            StandardError = mean.Error,
            Variance = correction.Variance,
            VarianceLowerBound = hasVariance
                ? Math.Pow(ConfidenceBounds.LowerStandardDeviation(sigma, level.Samples, kurtosis, Miss), 2)
                : 0,
            VarianceUpperBound = hasVariance
                ? Math.Pow(ConfidenceBounds.UpperStandardDeviation(sigma, level.Samples, kurtosis, Miss), 2)
                : double.PositiveInfinity,
            Kurtosis = correction.Kurtosis,
        };
    }
}
