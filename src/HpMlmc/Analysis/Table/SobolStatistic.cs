using HpMlmc.Analysis.Moments;
using HpMlmc.Models;
using HpMlmc.Options;

namespace HpMlmc.Analysis.Table;

/// <summary>The first-order and the total Sobol′ index of each group of inputs.</summary>
/// <remarks>
/// An index S = U/V is a ratio of two sums. By the delta method it has the error of the sum of S + (u − S·v)/V.
/// </remarks>
internal sealed class SobolStatistic : ITableStatistic
{
    private readonly List<(string Name, SumEstimate Estimate, AccuracyTarget? Target)> _indices = [];
    private readonly AccuracyTarget? _ofVariance;
    private readonly bool _hasVariance;

    public SobolStatistic(QuantityTable table, InputGroup[] groups, Tolerance? tolerance)
    {
        int quantity = table.Quantity;
        double VarianceTerm(RowLayout row, ReadOnlySpan<double> side) => side[row.VarianceTerm(quantity)!.Value];

        var estimate = table.EstimateOnFinest(new FunctionSum(VarianceTerm));
        var forTheRatio = tolerance is null ? null : Tolerance.Relative(Tuning.LinearRange);
        double variance = estimate.Value;
        bool isConstant = table.Levels.Count > 0 && table.IsRounding(Math.Abs(variance) + estimate.Error.Statistical);
        _ofVariance = isConstant ? null : table.Target("variance", estimate, forTheRatio);
        _hasVariance = !isConstant && variance > estimate.Error.Statistical;
        foreach (bool isTotal in (bool[])[false, true])
        {
            foreach (var inputs in groups)
            {
                int group = table.Study.Table!.PlaceOf(inputs);
                double Term(RowLayout row, ReadOnlySpan<double> side) => side[row.SobolTerm(quantity, group, isTotal)];

                string name = Names(groups)[_indices.Count];
                double scale = _hasVariance ? 1 / variance : 0;
                double guess = Math.Clamp(scale * new FunctionSum(Term).Pooled(table.Levels), 0, 1);
                double Linear(RowLayout row, ReadOnlySpan<double> side) =>
                    guess + (scale * (Term(row, side) - (guess * VarianceTerm(row, side))));
                double Rounding(double share) => scale * VarianceSum.Shift(variance, share * table.ValueSize);
                var index = table.Estimate(new FunctionSum(Linear, jumpSize: 1) { RoundingEffect = Rounding });
                var target = table.Target($"Sobol′ index '{name}'", index, _hasVariance ? tolerance : null);
                _indices.Add((name, index, target));
            }
        }
    }

    public static string[] Names(InputGroup[] groups) =>
        [.. groups.Select(group => $"first {group.Name}"), .. groups.Select(group => $"total {group.Name}")];

    public IEnumerable<AccuracyTarget> Targets =>
        _indices.Select(index => index.Target).Prepend(_ofVariance).OfType<AccuracyTarget>();

    public IEnumerable<StatisticEstimate> Estimates =>
        _indices.Select(index =>
            (
                _hasVariance
                    ? index.Estimate.Publish(StatisticKind.SobolIndices, index.Name, index.Target)
                    : StatisticEstimate.Unknown(StatisticKind.SobolIndices, index.Name)
            ).Within(0, 1)
        );
}
