namespace HpMlmc.Results;

/// <summary>The printed form of how far a run has come.</summary>
internal static class ProgressText
{
    public static IEnumerable<string> Lines(MlmcProgress progress)
    {
        string stage = progress.Iteration == 0 ? "the warm-up" : Invariant($"iteration {progress.Iteration}");
        var counts = progress.Finished.Zip(progress.Planned, (done, planned) => Invariant($"{done}/{planned}"));
        if (counts.Any())
        {
            yield return $"Samples done/planned on each level, in {stage}: {string.Join(", ", counts)}";
        }

        string scope = progress.Estimate?.ProjectedWork is null ? " for the planned samples" : "";
        yield return $"Time left: {(progress.TimeLeft is { } left ? $"about {Rough(left)}{scope}" : Format.Unknown)}";
        if (progress.Status is { } status)
        {
            yield return $"Status: {status}";
        }
    }

    // A unit serves from two of it on, so that rounding changes the figure by a fifth at most.
    private static string Rough(TimeSpan time) =>
        time switch
        {
            { TotalDays: >= 2 } => Invariant($"{time.TotalDays:F0} days"),
            { TotalHours: >= 2 } => Invariant($"{time.TotalHours:F0} h"),
            { TotalMinutes: >= 2 } => Invariant($"{time.TotalMinutes:F0} min"),
            _ => Invariant($"{Math.Ceiling(time.TotalSeconds)} s"),
        };
}
