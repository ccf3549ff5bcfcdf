using HpMlmc.ErrorModel;
using HpMlmc.Options;

namespace HpMlmc.Analysis;

/// <summary>A statistic that the run is to sample for, and where it stands against its tolerance.</summary>
internal sealed class Demand
{
    // A value within so many standard errors of zero, or so many times its bias, could still halve.
    private const double SettledErrors = 8;
    private const double SettledBiases = 2;

    // Within so many standard errors a value cannot be told from zero.
    private const double ZeroErrors = 3;

    // Errors that are this small a part of the samples' scatter have looked long enough for a value.
    private const double ZeroResolution = 1.0 / 250;

    // An event that has been seen is not zero. One that has not is given up on with this error, after some 200,000
    // samples.
    private const double RarestProbability = 1e-5;

    // With no tolerance the aim is an error that no budget reaches, in proportion to the samples' scatter.
    private const double Unreachable = 1e-12;

    private readonly MlmcOptions _options;
    private readonly bool _isRelative;

    /// <param name="name">What it is, for a message: "the variance of 'lift'".</param>
    /// <param name="estimate">Its estimate.</param>
    /// <param name="tolerance">Its tolerance, or null where a budget alone ends the run.</param>
    /// <param name="options">They split the tolerance.</param>
    /// <param name="isTrusted">Whether its levels form a telescoping sum.</param>
    public Demand(string name, SumEstimate estimate, Tolerance? tolerance, MlmcOptions options, bool isTrusted)
    {
        (Name, Estimate, _options, IsTrusted) = (name, estimate, options, isTrusted);
        _isRelative = tolerance is { IsRelative: true };
        Tolerance = _isRelative ? tolerance!.Value * estimate.Norm : tolerance?.Value;
    }

    public string Name { get; }

    public SumEstimate Estimate { get; }

    public bool IsTrusted { get; }

    /// <summary>The absolute tolerance ε, or null if there is none.</summary>
    public double? Tolerance { get; }

    /// <summary>What the tolerance allows each part of the error.</summary>
    public ToleranceSplit? Allowed => Tolerance is { } tolerance ? Split(tolerance) : null;

    public bool IsMet => IsTrusted && Allowed is { } allowed && Estimate.Error.IsWithin(allowed);

    /// <summary>
    /// Whether the tolerance is relative to a value that the samples cannot tell from zero, however many there are.
    /// </summary>
    public bool IsZero =>
        HasUnsettledScale
        && Estimate.Norm
            <= (ZeroErrors * Estimate.Error.Statistical) + (SettledBiases * (Estimate.Error.Bias.Size ?? 0))
        && Estimate.Error.Known
            <= (
                IsProbability
                    ? Scatter == 0
                        ? RarestProbability
                        : 0
                    : ZeroResolution * Scatter
            );

    /// <summary>Whether the solver's rounding hides whether the bias is within its share of the tolerance.</summary>
    public bool IsBlurred => Estimate.Blur > Allowed?.Bias;

    /// <summary>
    /// What to plan for. A value that is mostly noise would ask for any number of samples, so it halves its error.
    /// </summary>
    public ToleranceSplit Aim =>
        Split(
            HasUnsettledScale
                ? Math.Max(Tolerance!.Value, Estimate.Error.Known / 2)
                : Tolerance ?? (Unreachable * Scatter)
        );

    private bool IsOnBiasAlone { get; init; }

    private bool IsProbability => Estimate.Samples is [{ JumpSize: 1 }, ..];

    private double Scatter => Math.Sqrt(Estimate.Samples.Max(level => level.Single.Variance));

    private bool HasUnsettledScale =>
        _isRelative
        && !IsMet
        && (
            Estimate.Norm <= SettledErrors * Estimate.Error.Statistical
            || Estimate.Norm <= SettledBiases * Estimate.Error.Bias.Size
        );

    /// <summary>A demand under the same name that another sum's bias be within a bound.</summary>
    public Demand OnBiasOf(SumEstimate other, double bound) =>
        new(Name, other, bound, _options, IsTrusted) { IsOnBiasAlone = true };

    private ToleranceSplit Split(double tolerance) =>
        IsOnBiasAlone ? new(double.PositiveInfinity, tolerance) : ToleranceSplit.Of(tolerance, _options);
}
