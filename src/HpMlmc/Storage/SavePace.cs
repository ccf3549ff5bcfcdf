namespace HpMlmc.Storage;

/// <summary>Weighs the work that a kill would lose against the time that saving takes.</summary>
internal static class SavePace
{
    // The pause after a save is 20 times as long as the save, but at most UsualLongest. After a very slow save it is
    // still 4 times as long, so that saving never takes over a fifth of the time.
    private const int WantedRatio = 20;
    private const int LeastRatio = 4;

    public static TimeSpan Least { get; } = TimeSpan.FromSeconds(2);

    public static TimeSpan UsualLongest { get; } = TimeSpan.FromSeconds(5);

    public static TimeSpan PauseAfter(TimeSpan save) =>
        TimeSpan.FromTicks(
            Math.Max(Math.Clamp(WantedRatio * save.Ticks, Least.Ticks, UsualLongest.Ticks), LeastPauseAfter(save).Ticks)
        );

    public static TimeSpan LeastPauseAfter(TimeSpan save) => LeastRatio * save;
}
