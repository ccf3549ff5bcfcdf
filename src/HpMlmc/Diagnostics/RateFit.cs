using HpMlmc.Analysis;
using HpMlmc.Options;
using MathNet.Numerics;

namespace HpMlmc.Diagnostics;

/// <summary>Fits the rates of the complexity theorem, and draws its conclusions.</summary>
internal static class RateFit
{
    public static HierarchyDiagnostics Diagnose(RunState state, QuantityState quantity)
    {
        LevelState[] levels = [.. state.Levels.TakeWhile(level => level.Samples > 1)];
        if (levels.Length == 0)
        {
            return new HierarchyDiagnostics();
        }

        CorrectionState Correction(int l) => quantity.Corrections[l];
        double LogError(int l) => Order(levels, l) * LogMeshSize(levels, l);

        double[] solveWork = SolveWork(levels);
        IEnumerable<int> corrections = Enumerable.Range(1, levels.Length - 1);
        var bias = Line(corrections.Where(l => Correction(l).MeanNorm > Correction(l).Rounding)
            .Select(l => (LogError(l), Math.Max(Correction(l).MeanNorm, Correction(l).StandardError))));
        double? varianceRate = Line(corrections.Where(l => !Correction(l).IsConstant).Select(l => (LogError(l), Correction(l).Statistics.Variance)))?.Slope;
        double? workRate = Line(levels.Select((_, l) => (Math.Log(Order(levels, l)) - LogMeshSize(levels, l), solveWork[l])))?.Slope;

        double? shortfall = workRate - (varianceRate * Order(levels, 0));
        ComplexityCase? complexity = shortfall is not { } gap ? null
            : Math.Abs(gap) <= 0.05 * workRate ? ComplexityCase.Borderline
            : gap < 0 ? ComplexityCase.Optimal : ComplexityCase.FineLevelsDominate;

        // The critical level L* is the last whose variance falls more slowly than its work grows.
        int critical = Enumerable.Range(0, levels.Length).LastOrDefault(l => varianceRate * Order(levels, l) < workRate);
        double? exponent = complexity != ComplexityCase.FineLevelsDominate ? (complexity is null ? null : 2)
            : bias?.Slope > 0 ? 2 + (shortfall / (bias?.Slope * Order(levels, critical))) : null;

        double? monteCarloWork = MonteCarloWork(levels, quantity, solveWork[^1]);
        return new HierarchyDiagnostics
        {
            BiasRate = bias?.Slope,
            VarianceRate = varianceRate,
            WorkRate = workRate,
            Complexity = complexity,
            WorkExponent = exponent,
            LevelsNeeded = bias is { Slope: > 0.01 } fit && quantity.Tolerance > 0
                ? LevelsNeeded(l => Math.Exp(fit.Intercept + (fit.Slope * LogError(l))), quantity.Tolerance.Value)
                : null,
            MonteCarloWork = monteCarloWork,
            Saving = monteCarloWork / state.TotalWork,
        };
    }

    /// <summary>The work of one solve on each level, from corrections that each cost their level plus the one below.</summary>
    public static double[] SolveWork(IReadOnlyList<LevelState> levels)
    {
        double[] work = new double[levels.Count];
        for (int l = 0; l < work.Length; l++)
        {
            // Noise in measured times must not make the finer solve the cheaper one.
            work[l] = l == 0 ? levels[l].Work : Math.Max(levels[l].Work - work[l - 1], levels[l].Work / 2);
        }

        return work;
    }

    private static double? MonteCarloWork(LevelState[] levels, QuantityState quantity, double finestWork)
    {
        // The finest level has few samples, so the variance of the quantity is taken from the best-sampled level.
        double variance = levels.MaxBy(level => level.Samples)!.Corrections[quantity.Index].FineVariance;
        if (levels.Skip(1).LastOrDefault(level => level.Samples >= 100) is { } fine)
        {
            variance = fine.Corrections[quantity.Index].FineVariance;
        }

        double samples = variance / (quantity.StatisticalError * quantity.StatisticalError);
        return samples is > 0 and < double.PositiveInfinity ? samples * finestWork : null;
    }

    /// <summary>The a priori number of levels: the fewest, at least 3, after which the fitted corrections sum to half the tolerance.</summary>
    private static int? LevelsNeeded(Func<int, double> correction, double tolerance) =>
        Enumerable.Range(3, Study.MostLevels - 2)
            .Select(count => (int?)count)
            .FirstOrDefault(count => Enumerable.Range(count!.Value, 200).Sum(correction) <= tolerance / 2);

    private static double LogMeshSize(LevelState[] levels, int level) =>
        Extrapolate(levels, level, (info, l) => info.MeshSize is { } size and > 0 ? Math.Log(size) : -l * Math.Log(2));

    private static double Order(LevelState[] levels, int level) => Extrapolate(levels, level, (info, _) => 1 + Math.Max(info.Degree ?? 0, 0));

    /// <summary>A figure of a level, continued in equal steps past the finest.</summary>
    private static double Extrapolate(LevelState[] levels, int level, Func<LevelInfo, int, double> figure)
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
