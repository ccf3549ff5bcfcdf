using System.Collections.Immutable;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using HpMlmc.Analysis;
using HpMlmc.Diagnostics;
using HpMlmc.Models;
using HpMlmc.Planning;
using HpMlmc.Statistics;

namespace HpMlmc.Driver;

/// <summary>Turns the state of a run into its public result.</summary>
internal static class ResultBuilder
{
    // Each end of a 95% interval.
    private const double Miss = 0.025;

    public static MlmcResult Build(RunState state, Decision decision, IEnumerable<PlannedIteration> history, IAllocator allocator)
    {
        double[] variance = state.Variance();
        Projection? projection = Projection.Of(state, allocator);
        MlmcOptions options = state.Study.Options;
        return new MlmcResult
        {
            StopReason = decision.Reason,
            Message = decision.Message,
            Quantities = [.. state.Quantities.Select(quantity => Estimate(state, quantity, variance))],
            Warnings = [.. Warnings.Of(state)],
            History = [.. history.Select(plan => new Iteration { Levels = plan.Counts })],
            TotalWork = state.TotalWork,
            WorkUnit = state.WorkUnit,
            CoreSeconds = state.Levels.Sum(level => level.Samples * level.Pooled.MeanSeconds),
            ProjectedWork = projection?.Work,
            ProjectedCoreSeconds = projection?.CoreSeconds,
            Seed = options.Seed,
            Sampling = options.Sampling,
            ModelName = options.ModelName,
        };
    }

    private static QuantityEstimate Estimate(RunState state, QuantityState quantity, double[] variance)
    {
        ModelQuantity source = state.Study.Model.Quantities[quantity.Index];
        LevelLayout finest = state.Finest;
        QuantitySpace space = source.GetOutputSpace(finest.Level);

        ImmutableArray<double> Output(ReadOnlySpan<double> values, double least)
        {
            double[] output = new double[space.Length];
            source.ToOutput(finest.Level, finest.Slice(values, quantity.Index), output);
            TensorPrimitives.Max(output, least, output);
            return ImmutableCollectionsMarshal.AsImmutableArray(output);
        }

        return new QuantityEstimate
        {
            Name = quantity.Name,
            Space = space,
            Means = Output(state.Mean, double.NegativeInfinity),
            Variances = Output(variance, state.Levels[0].Samples > 1 ? 0 : double.NaN),
            Tolerance = quantity.Tolerance is double.NaN ? null : quantity.Tolerance,
            Converged = quantity.Converged,
            StatisticalError = quantity.StatisticalError,
            BiasEstimate = quantity.Bias.Size,
            BiasDecay = quantity.Bias.Decay,
            BiasDecayIsStated = quantity.Bias.IsStated,
            Levels = [.. state.Levels.Select(level => Summarize(level, quantity.Index))],
            Diagnostics = RateFit.Diagnose(state, quantity),
        };
    }

    private static LevelSummary Summarize(LevelState level, int quantity)
    {
        CorrectionState correction = level.Corrections[quantity];
        LevelStatistics statistics = correction.Statistics;
        double sigma = Math.Sqrt(statistics.Variance);
        double kurtosis = Math.Max(statistics.ExcessKurtosis, 0);
        bool hasVariance = level.Samples > 1;
        return new LevelSummary
        {
            Level = level.Layout.Level,
            Info = level.Layout.Info,
            Samples = level.Samples,
            SkippedSamples = level.Pooled.Skipped,
            Replicates = level.Sampled.Replicates,
            WorkPerSample = level.Samples > 0 ? level.Work : 0,
            SecondsPerSample = level.Pooled.MeanSeconds,
            Mean = level.Layout.Spaces[quantity].Length == 1 ? level.Mean[level.Layout.Offset(quantity)] : null,
            MeanNorm = correction.MeanNorm,
            StandardError = correction.StandardError,
            Variance = statistics.Variance,
            VarianceLowerBound = hasVariance ? Math.Pow(ConfidenceBounds.LowerStandardDeviation(sigma, level.Samples, kurtosis, Miss), 2) : 0,
            VarianceUpperBound = hasVariance
                ? Math.Pow(ConfidenceBounds.UpperStandardDeviation(sigma, level.Samples, kurtosis, Miss), 2)
                : double.PositiveInfinity,
            Kurtosis = statistics.ExcessKurtosis + 3,
        };
    }
}
