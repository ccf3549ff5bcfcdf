namespace HpMlmc.Samples;

/// <summary>Writes a line as each iteration starts, and now and then while its counts move.</summary>
internal sealed class PlainProgress(TextWriter output) : IProgress<MlmcProgress>
{
    private MlmcProgress? _shown;

    public void Report(MlmcProgress value)
    {
        bool isNewIteration = value.Iteration != _shown?.Iteration;
        if (!isNewIteration && value.Status == _shown!.Status && !IsDue(value, _shown))
        {
            return;
        }

        string counts = string.Join(
            " ",
            value.Finished.Zip(value.Planned, (finished, planned) => $"{finished}/{planned}")
        );
        string?[] parts = [$"samples {counts}", isNewIteration ? ProgressDisplay.Outlook(value) : null, value.Status];
        output.WriteLine(
            $"[{ProgressDisplay.Clock(value.Elapsed)}] {ProgressDisplay.Stage(value)}: "
                + $"{string.Join("; ", parts.OfType<string>())}"
        );
        _shown = value;
    }

    // The pause grows with the run, so that the log of a week stays short.
    private static bool IsDue(MlmcProgress now, MlmcProgress shown) =>
        (now.Elapsed - shown.Elapsed).TotalSeconds >= Math.Max(5, now.Elapsed.TotalSeconds / 20)
        && !now.Finished.SequenceEqual(shown.Finished);
}
