using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>Takes up a stored run whose options have changed.</summary>
internal static class Resumption
{
    /// <summary>
    /// A plan that only closes the holes between stored samples. The rest of the old plan served the old tolerance, and
    /// is dropped. It has no counts, since it is no iteration of its own.
    /// </summary>
    public static PlannedIteration UnderNewSettings(
        IReadOnlyList<PlannedIteration> history,
        SampleLedger ledger,
        string settings,
        int levelCount
    ) =>
        new(
            settings,
            [
                .. Enumerable
                    .Range(0, Math.Min(history[^1].Targets.Count, levelCount))
                    .Select(level => LevelTarget.Covering(ledger, level)),
            ],
            []
        );
}
