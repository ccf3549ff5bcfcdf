using HpMlmc.Analysis;
using HpMlmc.ErrorModel;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>All that the planner knows of a statistic: its terms, its bias, and the errors to aim at.</summary>
internal sealed record Goal(
    IReadOnlyList<TermSamples> Terms,
    Refinement Refinement,
    BiasEstimate Bias,
    ToleranceSplit Allowed
)
{
    /// <summary>What the present base shows, where the first term is a forecast for a new one.</summary>
    public TermSamples? FormerBase { get; init; }

    /// <summary>Whether rounding keeps the bias from being met, and a further level would show only rounding.</summary>
    public bool IsLostInRounding { get; init; }

    public double StatisticalError => Math.Sqrt(Errors().Sum(level => level.Variance));

    /// <summary>Whether it rests on one fit to all of each group's solves.</summary>
    public bool IsFitted => Terms is [{ Fit: not null }, ..];

    public bool IsSampled => StatisticalError <= Allowed.Sampling;

    /// <summary>Whether every level has shown only one value.</summary>
    public bool IsConstant => Terms.All(level => level.IsFlat);

    /// <summary>Whether the bias that would be reported is within its share.</summary>
    public bool IsResolved => Bias.Size <= Allowed.Bias;

    /// <summary>The chance that the true bias is not.</summary>
    public double Risk => Bias.RiskAbove(Allowed.Bias);

    public static Goal Of(AccuracyTarget target, RunState state, ToleranceSplit allowed) =>
        target.Estimate.Samples.All(level => double.IsFinite(level.Single.Variance))
            ? new(target.Estimate.Samples, state.Assumptions.Refinement, target.Estimate.Error.Bias, allowed)
            {
                IsLostInRounding =
                    target.IsHiddenByRounding
                    && Math.Abs(target.Estimate.Terms[^1].Size) <= target.Estimate.RoundingNoise
                    && !GainsPrecision(state),
            }
            : throw new MlmcException(
                $"The error of {target.Name} is too large for a double. Give the quantity a larger unit."
            );

    /// <summary>Each level's error, now or once the levels have so many samples.</summary>
    public TermError[] Errors(IReadOnlyList<double>? totals = null) => TermError.Of(Terms, Refinement, totals);

    /// <summary>The level that adds the most to the statistical error.</summary>
    public int NoisiestTerm() => Errors().Index().MaxBy(level => level.Item.Variance).Index;

    public Goal Aiming(double statisticalError) => this with { Allowed = Allowed with { Sampling = statisticalError } };

    /// <summary>The goal as it is expected to stand once a further level has its first samples.</summary>
    public Goal WithFurtherLevel(long samples)
    {
        var finest = Terms[^1].Single;
        double ratio = UnseenEvent.VarianceRatio(Terms, Terms.Count - 1, Refinement.Ratio(Terms.Count));
        var expected = new TermSamples(SampleCounts.Independent(samples), new Scatter(ratio * finest.Variance))
        {
            Level = Terms.Count,
            JumpSize = Terms[^1].JumpSize,
            Fit = Terms[^1].Fit is { } fit ? new(new(samples), ratio * fit.VarianceAt(new(samples), 1)) : null,
        };
        return this with { Terms = [.. Terms, expected], Bias = Bias.AfterFurtherLevel() };
    }

    /// <summary>Whether a further level's correction would have less rounding than the finest one has.</summary>
    private static bool GainsPrecision(RunState state)
    {
        double Rounding(int level) => state.Study.Layout(Math.Max(level, 0)).Info.Rounding ?? 0;

        int next = state.Corrections.Count;
        return next < state.Study.LevelCount && Rounding(next) < Rounding(next - 2);
    }
}
