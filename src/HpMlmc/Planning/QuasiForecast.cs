using HpMlmc.Analysis;

namespace HpMlmc.Planning;

/// <summary>
/// Foretells a level's error for one goal at other counts, as a share of the variance that the goal allows.
/// The variance of a replicate's mean is taken to fall as n^−p with its points n.
/// </summary>
internal sealed class QuasiForecast
{
    // Slightly more than for plain samples, so that a level whose gain has not shown yet still tries more points.
    private const double SlowestRate = 1.1;

    // Smooth, bounded integrands reach 3. Counting on 2 keeps the points so many that a jump which no replicate has met
    // cannot break the tolerance.
    private const double FastestRate = 2;

    // The margin on a variance, per κ/M, and the most that κ/M counts for.
    private const double Doubt = 2;
    private const double MostUncertainty = 5;

    private readonly double _variance;
    private readonly double _kurtosis;
    private readonly double _rate;
    private readonly ReplicateScatter _known;

    /// <param name="state">The run so far.</param>
    /// <param name="goal">The goal.</param>
    /// <param name="level">The level.</param>
    /// <param name="zeta">From 0 for the observed rate to 1 for the fastest, which asks for the fewest samples.</param>
    /// <param name="supposedVariance">A variance of single samples to take in place of the observed one.</param>
    public QuasiForecast(RunState state, Goal goal, int level, double zeta, double? supposedVariance = null)
    {
        IReadOnlyList<CorrectionState> corrections = goal.Quantity.Corrections;
        CorrectionState correction = corrections[level];

        // Far beyond any reach, and short of overflow.
        double error = Math.Max(goal.Tolerance / 2, 1e-20 * Math.Sqrt(corrections.Max(other => other.Statistics.Variance)));
        double Share(double variance) => variance == 0 ? 0 : variance / error / error;

        Work = state.Levels[level].Work;
        double drawnPerFinished = (double)state.Levels[level].Pooled.Length / state.Levels[level].Samples;
        _variance = Share(supposedVariance ?? correction.Statistics.Variance) * drawnPerFinished;
        _known = correction.Scatter is { } scatter ? scatter with { Variance = Share(scatter.Variance) } : new ReplicateScatter(1, _variance);

        // Few samples understate the kurtosis, and a level with no replicates shows no rate. The levels below tell both.
        _kurtosis = 3 + Math.Max(0, corrections.Take(level + 1).Max(other => other.Statistics.ExcessKurtosis));
        double observed = corrections.Take(level + 1).Select(ObservedRate).LastOrDefault(rate => rate is not null) ?? FastestRate;
        _rate = observed + (zeta * (FastestRate - observed));
    }

    /// <summary>The work of one sample.</summary>
    public double Work { get; }

    public double VarianceAt(QuasiCounts counts)
    {
        if (_variance == 0)
        {
            return 0;
        }

        double precision = counts.Plain / _variance;
        if (counts.Replicates > 0)
        {
            precision += 1 / ReplicateScatter.OfMean(_known.Variance * Math.Pow(_known.Points / counts.Points, _rate), counts.Replicates);
        }

        // A variance from M samples has a relative variance of about κ/M. The coarse levels are cheap here, so without
        // this margin most of the error would be left to the fine ones, where it is hardly known.
        return (1 + (Doubt * Math.Min(_kurtosis / counts.Total, MostUncertainty))) / precision;
    }

    /// <summary>The rate p from single samples to whole replicates.</summary>
    private static double? ObservedRate(CorrectionState correction) =>
        correction.Scatter is { Points: > 1, Variance: > 0 } scatter
            ? Math.Clamp(Math.Log(correction.Statistics.Variance / scatter.Variance) / Math.Log(scatter.Points), SlowestRate, FastestRate)
            : null;
}
