using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Jobs.Files;

/// <summary>
/// What lets a task tell that its model is the run's, since a program may change while its jobs wait.
/// </summary>
/// <param name="Revision">The revisions of the sample's two solves, as the driver saw them.</param>
/// <param name="Repeat">Stored samples to compute again, or null if the run has none yet.</param>
internal sealed record TaskCheck(string Revision, SampleRepeat? Repeat)
{
    // Every task makes the repeat. So it takes a whole block of samples only if that is quicker than starting a task.
    private const double BlockSeconds = 0.05;
    private const double CheapSeconds = 1;

    /// <summary>
    /// The check for a level's tasks. A level with no samples yet borrows those of the nearest below.
    /// </summary>
    public static TaskCheck Of(Study study, SampleLedger ledger, int level) =>
        new(
            RevisionOf(study, level),
            Enumerable
                .Range(0, level + 1)
                .Reverse()
                .Select(below => SampleRepeat.Choose(ledger, study.Layout(below), BlockSeconds))
                .FirstOrDefault(repeat => repeat is not null)
        );

    /// <summary>How this process's model differs from the run's, or null if nothing shows that it does.</summary>
    public async Task<string?> DifferenceAsync(Study study, int level, LocalRunner runner, CancellationToken stop)
    {
        bool isRevised = Revision != RevisionOf(study, level);
        if (Repeat is null)
        {
            return isRevised ? "the solver has changed since the task was submitted, with no sample to compare" : null;
        }

        if (!isRevised && Repeat.Seconds > CheapSeconds)
        {
            return null;
        }

        try
        {
            var finding = await Repeat.JudgeAsync(study, runner.Repeater(stop), askWhy: true).ConfigureAwait(false);
            return finding.Outcome == RepeatOutcome.Differs && !stop.IsCancellationRequested
                ? $"its model gives {finding.Difference(Repeat.Level)}"
                : null;
        }
        catch (SampleFailedException failure)
        {
            return $"its model fails on a stored sample ({failure.Sample}): {failure.Reason.TrimEnd('.')}";
        }
    }

    private static string RevisionOf(Study study, int level) =>
        $"{study.Layout(level).Info.Revision} {study.Layout(level).Below?.Info.Revision}";
}
