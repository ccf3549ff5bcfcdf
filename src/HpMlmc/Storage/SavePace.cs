namespace HpMlmc.Storage;

/// <summary>Weighs the work that a kill would lose against the time that saving takes.</summary>
internal static class SavePace
{
    // Saving is to take a twentieth of the time, but may take a fifth to keep the pause within the usual longest.
    private const int WantedRatio = 20;
    private const int LeastRatio = 4;

    public static TimeSpan Least { get; } = TimeSpan.FromSeconds(2);

    private static TimeSpan UsualLongest { get; } = TimeSpan.FromSeconds(5);

    public static TimeSpan PauseAfter(TimeSpan save) =>
        TimeSpan.FromTicks(
            Math.Max(Math.Clamp(WantedRatio * save.Ticks, Least.Ticks, UsualLongest.Ticks), LeastPauseAfter(save).Ticks)
        );

    public static TimeSpan LeastPauseAfter(TimeSpan save) => LeastRatio * save;
}
