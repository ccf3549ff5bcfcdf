using HpMlmc.ErrorModel;
using HpMlmc.Options;

namespace HpMlmc.Analysis;

/// <summary>A statistic that the run is to sample for, and where it stands against its tolerance.</summary>
internal sealed class AccuracyTarget
{
    // With no tolerance the aim is an error that no budget reaches, in proportion to the samples' scatter.
    private const double Unreachable = 1e-12;

    private readonly MlmcOptions _options;
    private readonly bool _isRelative;

    /// <summary>The name is for messages. The tolerance is null where a budget alone ends the run.</summary>
    public AccuracyTarget(string name, SumEstimate estimate, Tolerance? tolerance, MlmcOptions options, bool isTrusted)
    {
        (Name, Estimate, _options, IsTrusted) = (name, estimate, options, isTrusted);
        _isRelative = tolerance is { IsRelative: true };
        Tolerance = _isRelative ? tolerance!.Value * estimate.Norm : tolerance?.Value;
    }

    public string Name { get; }

    public SumEstimate Estimate { get; }

    /// <summary>What it needs of a fit's solves, or null if it rests on no fit.</summary>
    public FitNeeds? Needs { get; set; }

    /// <summary>Whether its levels form a telescoping sum.</summary>
    public bool IsTrusted { get; }

    /// <summary>The absolute tolerance ε, or null if there is none.</summary>
    public double? Tolerance { get; }

    /// <summary>The same for a result. A tolerance that is relative to an estimate of zero is not known yet.</summary>
    public double? KnownTolerance => Tolerance is > 0 and < double.PositiveInfinity ? Tolerance : null;

    /// <summary>Whether the tolerance is relative to the probability of an event that no sample has met.</summary>
    public bool IsUnseenEvent =>
        _isRelative && IsProbability && (Scatter == 0 || Needs is not null) && Estimate.Norm == 0;

    /// <summary>What the tolerance allows each part of the error.</summary>
    public ToleranceSplit? Allowed => Tolerance is { } tolerance ? Split(tolerance) : null;

    public bool IsMet =>
        IsTrusted && Needs is not { Unlooked.Count: > 0 } && Allowed is { } allowed && Estimate.Error.IsWithin(allowed);

    /// <summary>
    /// Whether the tolerance is relative to a value that the samples cannot tell from zero. An event that has been seen
    /// is not zero. One that has not is looked for with about as many samples as any other value.
    /// </summary>
    public bool IsZero =>
        HasUnsettledScale
        && Needs is not { Unlooked.Count: > 0 }
        && Estimate.Norm <= TotalError.StandardErrors * Estimate.Error.Known
        && Estimate.Error.Known <= Tuning.Resolution * (IsUnseenEvent ? Tuning.Resolution : Scatter)
        && (IsUnseenEvent || !IsProbability);

    /// <summary>Whether the solver's rounding hides whether the bias is within its share of the tolerance.</summary>
    public bool IsHiddenByRounding => Estimate.RoundingNoise > Allowed?.Bias;

    /// <summary>What to plan for. A value that is mostly noise gives no scale, and only halves its error.</summary>
    public ToleranceSplit Aim =>
        Split(Math.Max(Tolerance ?? (Unreachable * Scatter), HasUnsettledScale ? Estimate.Error.Known / 2 : 0));

    private bool IsOnBiasAlone { get; init; }

    private bool IsProbability => Needs?.IsProbability ?? Estimate.Samples is [{ JumpSize: 1 }, ..];

    private double Scatter => Math.Sqrt(Estimate.Samples.Max(level => level.Single.Variance));

    private bool HasUnsettledScale =>
        _isRelative && !IsMet && Estimate.Norm <= Tuning.BeyondChance * Estimate.Error.Known;

    /// <summary>A target under the same name that another sum's bias be within a bound.</summary>
    public AccuracyTarget OnBiasOf(SumEstimate other, double bound) =>
        new(Name, other, bound, _options, IsTrusted) { IsOnBiasAlone = true };

    private ToleranceSplit Split(double tolerance) =>
        IsOnBiasAlone ? new(double.PositiveInfinity, tolerance) : ToleranceSplit.Of(tolerance, _options);
}
