using HpMlmc.Models;
using HpMlmc.Options;

namespace HpMlmc.Analysis.Table;

/// <summary>The first-order and the total Sobol′ index of each group of inputs.</summary>
/// <remarks>
/// An index S = U/V is a ratio of two sums. By the delta method it has the error of the sum of S + (u − S·v)/V.
/// </remarks>
internal sealed class SobolStatistic : ITableStatistic
{
    // The delta method holds once the variance has about this relative tolerance.
    private const double VarianceTolerance = 0.2;

    private readonly List<(string Name, SumEstimate Estimate, Demand? Demand)> _indices = [];
    private readonly Demand? _ofVariance;
    private readonly bool _hasVariance;

    public SobolStatistic(QuantityTable table, Tolerance? tolerance)
    {
        int quantity = table.Quantity;
        double VarianceTerm(RowLayout row, ReadOnlySpan<double> side) => side[row.VarianceTerm(quantity)!.Value];

        var estimate = table.EstimateOnFinest(new FunctionSum(VarianceTerm));
        _ofVariance = table.Demand(
            "variance",
            estimate,
            tolerance is null ? null : Tolerance.Relative(VarianceTolerance)
        );
        double variance = estimate.Value;
        _hasVariance = variance > estimate.Error.Statistical;
        foreach (bool isTotal in (bool[])[false, true])
        {
            foreach ((int group, var inputs) in table.Study.Table!.Groups.Index())
            {
                double Term(RowLayout row, ReadOnlySpan<double> side) => side[row.SobolTerm(quantity, group, isTotal)];

                string name = $"{(isTotal ? "total" : "first")} {inputs.Name}";
                double scale = _hasVariance ? 1 / variance : 0;
                double guess = Math.Clamp(scale * new FunctionSum(Term).Pooled(table.Levels), 0, 1);
                var index = table.Estimate(
                    new FunctionSum(
                        (row, side) => guess + (scale * (Term(row, side) - (guess * VarianceTerm(row, side))))
                    )
                    {
                        RoundingEffect = share => scale * VarianceSum.Shift(variance, share * table.ValueSize),
                    }
                );
                _indices.Add(
                    (name, index, _hasVariance ? table.Demand($"Sobol′ index '{name}'", index, tolerance) : null)
                );
            }
        }
    }

    public IEnumerable<Demand> Demands => _indices.Select(index => index.Demand).Prepend(_ofVariance).OfType<Demand>();

    public IEnumerable<StatisticEstimate> Estimates =>
        _indices.Select(index =>
            (
                _hasVariance
                    ? index.Estimate.Publish(StatisticKind.SobolIndices, index.Name, index.Demand)
                    : StatisticEstimate.Unknown(StatisticKind.SobolIndices, index.Name)
            ).Within(0, 1)
        );
}
