using System.Collections.Immutable;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using HpMlmc.Analysis;
using HpMlmc.Analysis.Fitted;
using HpMlmc.Analysis.Moments;
using HpMlmc.Diagnostics;
using HpMlmc.ErrorModel;
using HpMlmc.Options;
using HpMlmc.Planning;
using HpMlmc.Statistics;

namespace HpMlmc.Driver;

/// <summary>Turns the state of a run into its public result.</summary>
internal static class ResultBuilder
{
    // Each end of an interval.
    private const double Miss = (1 - ErrorModel.TotalError.Confidence) / 2;

    // An interim result is held while the samples run, when memory peaks. More errors than this wait for the last one.
    private const int MostInterimErrors = 1 << 16;

    public static MlmcResult Build(RunState state, Decision decision, IEnumerable<PlannedIteration> history)
    {
        QuantityEstimate[] estimates = [.. state.Quantities.Select(quantity => Estimate(state, quantity, decision))];
        var options = state.Study.Options;

        // A fit or a search that is still to come can cut the work a millionfold, and no projection foresees that.
        bool mayFit = options.Sampling == SamplingMethod.Auto && decision.Reason == StopReason.Running;
        var projection = mayFit ? null : Projection.Of(state);
        return new MlmcResult
        {
            StopReason = decision.Reason,
            Message = decision.Message,
            Quantities = estimates,
            Warnings = [.. Warnings.Of(state, estimates)],
            History = [.. history.Select(plan => new Iteration { Levels = plan.Counts, Reason = plan.Reason })],
            TotalWork = state.TotalWork,
            WorkUnit = state.WorkUnit,
            CoreSeconds = state.Groups.Sum(level => level.CoreSeconds),
            ProjectedWork = projection?.Work,
            ProjectedCoreSeconds = projection?.CoreSeconds,
            Seed = options.Seed,
            Sampling = options.Sampling,
            ModelName = options.ModelName,
            Basis = new(state.Study.NeedsOrdinarySamples, state.Study.FitsQuestions, options.FailedSolveIsFailure),
            UnseenShare = state.Coverage.UnseenShare,
            Fit = decision.Reason is StopReason.Running or StopReason.Failed ? null : Handover.Of(state),
            KeptSamples = state.Study.Table is null ? null : new KeptSamples(state),
        };
    }

    private static QuantityEstimate Estimate(RunState state, QuantityState quantity, Decision decision)
    {
        var source = state.Study.Model.Quantities[quantity.Index];
        int finest = Math.Max(quantity.Terms.Length - 1, 0);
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
        bool hasVariance = quantity.HasVariance;

        // The errors come first, so that a large field's scratch arrays are free before its other arrays are made.
        bool isMapped = hasVariance && space.Kind == QuantityKind.Field;
        var varianceErrors = isMapped ? Output(ValueErrors.OfVariance(quantity), 0) : [];
        var meanErrors =
            space.Length > MostInterimErrors && decision.Next is not null ? []
            : space.Kind == QuantityKind.Scalar || !double.IsFinite(error.Statistical)
                ? [.. Enumerable.Repeat(error.Statistical, space.Length)]
            : quantity.Mean.IsTooSmall ? []
            : Output(ValueErrors.OfMean(quantity), 0);
        var estimate = new QuantityEstimate
        {
            Name = quantity.Name,
            Space = space,
            Means = Output(quantity.Mean.Values, double.NegativeInfinity),
            Variances = Output(hasVariance ? quantity.Variance.Values : [], 0),
            VarianceErrors = varianceErrors,
            Tolerance = quantity.OfMean?.KnownTolerance,
            SamplingShare = ToleranceSplit.Of(1, state.Study.Options).Sampling,
            Converged = !state.HasNoVariation && quantity.Targets.Any() && quantity.Targets.All(target => target.IsMet),
            StatisticalError = error.Statistical,
            StatisticalErrors = meanErrors,
            BiasEstimate = error.Bias.Size,
            Margin = quantity.HasNoVariation ? null : Finite(error.Margin),
            TruthLevel = state.Assumptions.Truth,

            BiasDecay = quantity.HasNoVariation ? null : error.Bias.Decay,
            BiasDecayIsStated = error.Bias.IsStated,
            Levels = [.. state.Corrections.Select(level => Summarize(state, level.Layout.Level, quantity))],
            Diagnostics = RateFit.Diagnose(state, quantity),
        };
        return quantity.Questions.Publish(quantity.Spread.Publish(estimate), isFinal: decision.Next is null);
    }

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    /// <summary>
    /// The base shows its own values, as level 0 does. Counts and costs are of all a level's samples.
    /// </summary>
    private static LevelSummary Summarize(RunState state, int l, QuantityState quantity)
    {
        int? term = state.TermOf(l);
        var level = term is null ? state.Corrections[l] : state.Terms[term.Value].Samples;
        GroupState[] parts = [.. state.Groups.Where(part => part.Layout.Level == l)];
        long samples = parts.Sum(part => part.Samples);
        var blocks = parts.SelectMany(part => part.Blocks).Select(held => held.Block);
        double PerSample(Func<GroupState, double> cost) =>
            samples == 0 ? 0 : parts.Sum(part => (double)part.Samples / samples * cost(part));

        var correction = level.Corrections[quantity.Index];
        var space = level.Layout.Spaces[quantity.Index];
        var pooled = level.Pooled.Correction.Means(level.Layout.Offset(quantity.Index), space.Length);

        // A level that is left out, or above one with no sample, is not in the sum, and shows its plain moments.
        var mean =
            term < quantity.Mean.Terms.Count
                ? quantity.Mean.Terms[term.Value]
                : new(
                    pooled is [var only] ? only : space.Norm(pooled),
                    level.Samples > 1 ? Math.Sqrt(correction.Variance / level.Samples) : double.PositiveInfinity
                );
        var inSum = term is null ? new Term(level) : state.Terms[term.Value];
        double weight = inSum.Weight(quantity.Index);
        double sigma = Math.Abs(weight) * Math.Sqrt(correction.Variance);
        double kurtosis = correction.Scatter.Tails - Scatter.NormalKurtosis;
        bool hasVariance = level.Samples > 1;
        var summary = new LevelSummary
        {
            Level = level.Layout.Level,
            Info = level.Layout.Info,
            Samples = samples,
            SkippedSamples = parts.Sum(part => part.Skipped),
            UnkeptSamples = state.Study.Options.RunDirectory is null
                ? 0
                : blocks.Sum(block => block.Count - Math.Max(block.Solves.Count, block.Rows.Count)),
            IsLeftOut = term is null,
            WorkPerSample = PerSample(part =>
                part.Spent < part.Samples * part.Work ? part.Spent / part.Samples : part.Work
            ),
            SecondsPerSample = PerSample(part => part.Pooled.MeanSeconds),
            Mean = space.Length == 1 ? mean.Size : null,
            MeanNorm = space.Length == 1 ? space.Norm([mean.Size]) : mean.Size,
            StandardError = mean.Error,
            Variance = weight * weight * correction.Variance,
            StoredWeight = inSum.IsWeighted ? weight : null,
            VarianceLowerBound = hasVariance
                ? Math.Pow(ConfidenceBounds.LowerStandardDeviation(sigma, level.Samples, kurtosis, Miss), 2)
                : 0,
            VarianceUpperBound = hasVariance
                ? Math.Pow(ConfidenceBounds.UpperStandardDeviation(sigma, level.Samples, kurtosis, Miss), 2)
                : double.PositiveInfinity,
            Kurtosis = correction.Kurtosis,
        };
        double Share(int design) =>
            quantity.Mean.Shares.ElementAtOrDefault(term ?? -1)?.ElementAtOrDefault(design) ?? 0;
        var designs = state.Study.Designs.OfType<IEstimatingDesign>();
        return designs.Aggregate(summary, (all, design) => design.Describe(all, level, Share(design.Id)));
    }
}
