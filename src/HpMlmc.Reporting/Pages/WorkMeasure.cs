using HpMlmc.Models;

namespace HpMlmc.Reporting.Pages;

/// <summary>
/// One unit of work for all runs of a comparison: their own if they share it, and otherwise measured time.
/// </summary>
internal sealed class WorkMeasure(IReadOnlyList<ComparedRun> runs)
{
    public bool IsTime { get; } =
        runs.Any(run => run.Result.WorkUnit != runs[0].Result.WorkUnit) || runs[0].Result.WorkUnit == WorkUnits.Seconds;

    public string Unit => IsTime ? "core-seconds" : runs[0].Result.WorkUnit;

    public double Total(ComparedRun run) => IsTime ? run.Result.CoreSeconds : run.Result.TotalWork;

    public double PerSample(LevelSummary level) => IsTime ? level.SecondsPerSample : level.WorkPerSample;

    /// <summary>
    /// What plain Monte Carlo on the run's finest level would take for the statistical error that the tolerance allows.
    /// </summary>
    public double? MonteCarlo(ComparedRun run)
    {
        var estimate = run.Estimate;
        var finest = estimate.Levels.LastOrDefault(level => level.Samples > 1);
        double? ratio = estimate.StatisticalError / (estimate.SamplingShare * estimate.Tolerance);
        return finest is null
            ? null
            : estimate.Diagnostics.MonteCarloWork * ratio * ratio * PerSample(finest) / finest.WorkPerSample;
    }
}
