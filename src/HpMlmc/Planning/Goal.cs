using HpMlmc.Analysis;
using HpMlmc.ErrorModel;
using HpMlmc.Options;

namespace HpMlmc.Planning;

/// <summary>
/// All that the planner knows of a statistic: what each level shows, its bias, and the errors to aim at.
/// </summary>
internal sealed record Goal(
    IReadOnlyList<LevelSamples> Levels,
    Refinement Refinement,
    BiasEstimate Bias,
    ToleranceSplit Allowed
)
{
    /// <summary>The fastest that the first term's replicates may be expected to converge, if that is known.</summary>
    public double? BaseRate { get; init; }

    /// <summary>Whether rounding keeps the bias from being met, and a further level would show only rounding.</summary>
    public bool IsLostInRounding { get; init; }

    public double StatisticalError => Math.Sqrt(Errors().Sum(level => level.Variance));

    public bool IsSampled => StatisticalError <= Allowed.Sampling;

    /// <summary>Whether every level has shown only one value.</summary>
    public bool IsConstant => Levels.All(level => level.IsFlat);

    /// <summary>Whether the bias that would be reported is within its share.</summary>
    public bool IsResolved => Bias.Size <= Allowed.Bias;

    /// <summary>The chance that the true bias is not.</summary>
    public double Risk => Bias.RiskAbove(Allowed.Bias);

    public static Goal Of(Demand demand, RunState state, ToleranceSplit allowed) =>
        demand.Estimate.Samples.All(level => double.IsFinite(level.Single.Variance))
            ? new(demand.Estimate.Samples, state.Assumptions.Refinement, demand.Estimate.Error.Bias, allowed)
            {
                IsLostInRounding =
                    demand.IsBlurred
                    && Math.Abs(demand.Estimate.Terms[^1].Size) <= demand.Estimate.Blur
                    && !GainsPrecision(state),
            }
            : throw new MlmcException(
                $"The error of {demand.Name} is too large for a double. Give the quantity a larger unit."
            );

    /// <summary>Each level's error, now or once the levels have so many samples.</summary>
    public LevelError[] Errors(IReadOnlyList<double>? totals = null) => LevelError.Of(Levels, Refinement, totals);

    /// <summary>The level that adds the most to the statistical error.</summary>
    public int NoisiestLevel() => Errors().Index().MaxBy(level => level.Item.Variance).Index;

    public Goal Aiming(double statisticalError) => this with { Allowed = Allowed with { Sampling = statisticalError } };

    /// <summary>The goal as it is expected to stand once a further level has its first samples.</summary>
    public Goal WithFurtherLevel(long samples)
    {
        var finest = Levels[^1].Single;
        double ratio = UnseenEvent.VarianceRatio(Levels, Levels.Count - 1, Refinement.Ratio(Levels.Count));
        var expected = new LevelSamples(new SampleCounts(samples), new Scatter(ratio * finest.Variance))
        {
            JumpSize = Levels[^1].JumpSize,
        };
        return this with { Levels = [.. Levels, expected], Bias = Bias.AfterFurtherLevel() };
    }

    /// <summary>Whether a further level's correction would have less rounding than the finest one has.</summary>
    private static bool GainsPrecision(RunState state)
    {
        double Rounding(int level) => state.Study.Layout(Math.Max(level, 0)).Info.Rounding ?? 0;

        int next = state.Levels.Count;
        return next < state.Study.LevelCount && Rounding(next) < Rounding(next - 2);
    }
}
