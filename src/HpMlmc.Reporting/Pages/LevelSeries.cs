using HpMlmc.Reporting.Content;

namespace HpMlmc.Reporting.Pages;

/// <summary>
/// A quantity's figures per level, against the level or against the abscissae of the complexity theorem.
/// </summary>
internal sealed class LevelSeries(QuantityEstimate quantity)
{
    private readonly LevelSummary[] _sampled = [.. quantity.Levels.Where(level => level.Samples > 0)];

    // The rates are fitted to the levels below the first that has no variance yet.
    private readonly LevelSummary[] _fitted = [.. quantity.Levels.TakeWhile(level => level.Samples > 1)];

    // This level and those below it show no correction. It is level 0, unless coarse levels were left out.
    private readonly int _base = quantity.Levels.TakeWhile(level => level.IsLeftOut).Count();

    private IEnumerable<LevelSummary> Corrections =>
        _fitted.Skip(_base + 1).Where(level => level is { IsLeftOut: false, StoredWeight: null });

    public static double Level(LevelSummary level) => level.Level;

    /// <summary>h^(q+1), in which the bias and the variance fall.</summary>
    public static double Accuracy(LevelSummary level) => Math.Exp(LogAccuracy(level));

    /// <summary>(q+1)/h, in which the work grows.</summary>
    public static double Resolution(LevelSummary level) => Math.Exp(LogResolution(level));

    public IEnumerable<Datum> Samples() => quantity.Levels.Select(level => new Datum(level.Level, level.Samples));

    public IEnumerable<Datum> Variances(Func<LevelSummary, double> x, bool withBase) =>
        _sampled
            .Where(level => level.Samples > 1 && (withBase || level.Level > _base))
            .Select(level => new Datum(x(level), level.Variance, level.VarianceLowerBound, level.VarianceUpperBound));

    public IEnumerable<Datum> Means(Func<LevelSummary, double> x, bool withBase) =>
        _sampled
            .Where(level => withBase || level.Level > _base)
            .Select(level => new Datum(
                x(level),
                level.MeanNorm,
                Math.Max(level.MeanNorm - level.StandardError, 0),
                level.MeanNorm + level.StandardError
            ));

    public IEnumerable<Datum> Work(Func<LevelSummary, double> x) =>
        _sampled.Select(level => new Datum(x(level), level.WorkPerSample));

    public IEnumerable<Datum> VarianceFit(Func<LevelSummary, double> x) =>
        Fit(Corrections.Select(level => (level, level.Variance)), quantity.Diagnostics.VarianceRate, LogAccuracy, x);

    public IEnumerable<Datum> MeanFit(Func<LevelSummary, double> x) =>
        Fit(
            Corrections
                .Where(level => level.MeanNorm > 0)
                .Select(level => (level, Math.Max(level.MeanNorm, level.StandardError))),
            quantity.Diagnostics.BiasRate,
            LogAccuracy,
            x
        );

    /// <summary>
    /// The rate is that of single solves, so the line is put together as a sample is: its level plus the one below,
    /// except on the base.
    /// </summary>
    public IEnumerable<Datum> WorkFit(Func<LevelSummary, double> x)
    {
        if (quantity.Diagnostics.WorkRate is not { } rate)
        {
            return [];
        }

        double Solve(int level) => Math.Exp(rate * (LogResolution(_fitted[level]) - LogResolution(_fitted[0])));
        return Fit(
            _fitted.Select(level => (level, level.WorkPerSample)),
            1,
            level =>
                Math.Log(Solve(level.Level) + (level.Level == 0 || level.Level == _base ? 0 : Solve(level.Level - 1))),
            x
        );
    }

    private static double LogAccuracy(LevelSummary level) => level.Info.Order() * level.Info.LogMeshSize(level.Level);

    private static double LogResolution(LevelSummary level) =>
        Math.Log(level.Info.Order()) - level.Info.LogMeshSize(level.Level);

    /// <summary>The line of a given slope that is closest to the values' logarithms.</summary>
    private static IEnumerable<Datum> Fit(
        IEnumerable<(LevelSummary Level, double Value)> values,
        double? slope,
        Func<LevelSummary, double> abscissa,
        Func<LevelSummary, double> x
    )
    {
        (LevelSummary Level, double Value)[] points = [.. values.Where(point => point.Value > 0)];
        if (slope is not { } rate || points.Length < 2)
        {
            return [];
        }

        double intercept = points.Average(point => Math.Log(point.Value) - (rate * abscissa(point.Level)));
        return points.Select(point => new Datum(x(point.Level), Math.Exp(intercept + (rate * abscissa(point.Level)))));
    }
}
