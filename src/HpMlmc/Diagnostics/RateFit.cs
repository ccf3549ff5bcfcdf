using HpMlmc.Analysis;
using HpMlmc.ErrorModel;
using HpMlmc.Options;
using MathNet.Numerics;

namespace HpMlmc.Diagnostics;

/// <summary>Fits the rates of the complexity theorem, and draws its conclusions.</summary>
internal static class RateFit
{
    public static HierarchyDiagnostics Diagnose(RunState state, QuantityState quantity)
    {
        GroupState[] levels = [.. state.Corrections.TakeWhile(level => level.Samples > 1)];
        if (levels.Length == 0)
        {
            return new HierarchyDiagnostics();
        }

        CorrectionState Correction(int l) => quantity.Corrections[l];
        double LogError(int l) => Order(levels, l) * LogMeshSize(levels, l);

        double[] solveWork = GroupState.SolveWork(state.Study, levels);

        // A level is left out where it is too coarse to follow the rates, so only the corrections in the sum count.
        var corrections = Enumerable
            .Range(1, levels.Length - 1)
            .Where(l => state.Terms[l] is { IsLeftOut: false, IsWeighted: false });
        var bias = Line(
            corrections
                .Where(l => !Correction(l).HasNoMean)
                .Select(l =>
                    (LogError(l), Math.Max(Math.Abs(quantity.Mean.Terms[l].Size), quantity.Mean.Terms[l].Error))
                )
        );
        double? varianceRate = Line(
            corrections.Where(l => !Correction(l).IsConstant).Select(l => (LogError(l), Correction(l).Variance))
        )?.Slope;
        double? workRate = Line(
            levels.Select((_, l) => (Math.Log(Order(levels, l)) - LogMeshSize(levels, l), solveWork[l]))
        )?.Slope;

        double? shortfall = workRate - (varianceRate * Order(levels, 0));
        ComplexityCase? complexity =
            shortfall is not { } gap ? null
            : Math.Abs(gap) <= 0.05 * workRate ? ComplexityCase.Borderline
            : gap < 0 ? ComplexityCase.Optimal
            : ComplexityCase.FineLevelsDominate;

        // The critical level L* is the last whose variance falls more slowly than its work grows.
        int critical = Enumerable
            .Range(0, levels.Length)
            .LastOrDefault(l => varianceRate * Order(levels, l) < workRate);
        double? exponent =
            complexity != ComplexityCase.FineLevelsDominate ? (complexity is null ? null : 2)
            : bias?.Slope > 0 ? 2 + (shortfall / (bias?.Slope * Order(levels, critical)))
            : null;

        double? monteCarloWork = MonteCarloWork(
            [.. state.Terms.Take(levels.Length).Where(term => !term.IsLeftOut)],
            quantity,
            solveWork[^1]
        );
        return new HierarchyDiagnostics
        {
            BiasRate = bias?.Slope,
            VarianceRate = varianceRate,
            WorkRate = workRate,
            Complexity = complexity,
            WorkExponent = exponent,
            LevelsNeeded =
                bias is { Slope: > 0.01 } fit && quantity.OfMean?.Allowed is { Bias: > 0 } allowed
                    ? LevelsNeeded(l => Math.Exp(fit.Intercept + (fit.Slope * LogError(l))), allowed.Bias, quantity)
                    : null,
            MonteCarloWork = monteCarloWork,

            // The saving is that for the mean, for which a question's solves were not placed.
            Saving = state.Study.FitsQuestions ? null : monteCarloWork / state.TotalWork,
        };
    }

    private static double? MonteCarloWork(Term[] terms, QuantityState quantity, double finestWork)
    {
        // The finest level has few samples, so the variance of the quantity is taken from the best-sampled term.
        var best = terms.Skip(1).LastOrDefault(term => term.Samples.Samples >= 100)
            ?? terms.MaxBy(term => term.Samples.Samples)!;
        double variance =
            Math.Pow(best.Weight(quantity.Index), 2) * best.Samples.Corrections[quantity.Index].FineVariance;
        double samples = variance / Math.Pow(quantity.Mean.Error.Statistical, 2);
        return samples is > 0 and < double.PositiveInfinity ? samples * finestWork : null;
    }

    /// <summary>
    /// The a priori number of levels: the fewest, at least 3, after which the fitted corrections sum to the bias
    /// allowed. The error model has the last word on whether the levels at hand suffice.
    /// </summary>
    private static int? LevelsNeeded(Func<int, double> correction, double allowed, QuantityState quantity)
    {
        int? fitted = Enumerable
            .Range(3, Study.MostLevels - 2)
            .Select(count => (int?)count)
            .FirstOrDefault(count => Enumerable.Range(count!.Value, 200).Sum(correction) <= allowed);
        int atHand = quantity.Terms.Length;
        return fitted is not { } needed || quantity.Mean.Error.Bias.Size is not { } bias ? null
            : bias <= allowed ? Math.Min(needed, atHand)
            : Math.Max(needed, atHand + 1);
    }

    private static double LogMeshSize(GroupState[] levels, int level) =>
        Extrapolate(levels, level, (info, l) => info.LogMeshSize(l));

    private static double Order(GroupState[] levels, int level) =>
        Extrapolate(levels, level, (info, _) => info.Order());

    /// <summary>A figure of a level, continued in equal steps past the finest.</summary>
    private static double Extrapolate(GroupState[] levels, int level, Func<LevelInfo, int, double> figure)
    {
        double At(int l) => figure(levels[l].Layout.Info, l);

        int last = levels.Length - 1;
        return level <= last ? At(level) : At(last) + ((level - last) * (At(last) - At(last - 1)));
    }

    /// <summary>The least-squares line of log y against x, or null without two different x.</summary>
    private static (double Intercept, double Slope)? Line(IEnumerable<(double X, double Y)> points)
    {
        (double X, double Y)[] all = [.. points];
        return all.DistinctBy(point => point.X).Count() < 2
            ? null
            : Fit.Line([.. all.Select(point => point.X)], [.. all.Select(point => Math.Log(point.Y))]);
    }
}
