using HpMlmc.Analysis;

namespace HpMlmc.Planning;

/// <summary>A quantity and the absolute tolerance that the next iteration aims at.</summary>
internal sealed record Goal(QuantityState Quantity, double Tolerance)
{
    public bool IsSampled => Quantity.StatisticalError <= Tolerance / 2;

    public bool IsResolved => Quantity.Bias.Size <= Tolerance / 2;

    public bool IsSurelyBiased(double? statedDecay) => !IsResolved && BiasEstimate.AtLeast(Quantity.Corrections, statedDecay) > Tolerance / 2;

    /// <summary>The goals of the quantities that sampling can still help.</summary>
    public static IReadOnlyList<Goal> Of(RunState state) =>
        [.. state.Quantities
            .Where(quantity => !quantity.HasNoVariation && !quantity.HasZeroMean)
            .Select(quantity => new Goal(quantity, Math.Max(quantity.WorkingTolerance ?? Unreachable(quantity), double.Epsilon)))];

    /// <summary>With no tolerance the aim is an error that no budget reaches, in proportion to the quantity's scatter.</summary>
    private static double Unreachable(QuantityState quantity) =>
        1e-12 * Math.Sqrt(quantity.Corrections.Max(level => Math.Max(level.FineVariance, level.Statistics.Variance)));
}
