using HpMlmc.Storage;

namespace HpMlmc.Driver;

/// <summary>Reads a stored run's estimate and how far it has come. It takes no lock, and writes nothing.</summary>
internal static class Onlooker
{
    private const string Resume = "Run the same command again to go on.";

    /// <exception cref="MlmcException">There is no run, or its estimate is damaged or of a newer format.</exception>
    public static MlmcResult Open(string runDirectory, DateTime now)
    {
        var folder = new RunFolder(runDirectory);
        var before = Pulse.Read(folder);
        var stored =
            before is not null && !Succession.Exists(folder.Estimate)
                ? Blank(before)
                : RunStore.ReadEstimate(runDirectory);

        // A run may have begun or ended while its estimate was read, and neither must look like a death.
        bool hasEnded = stored.StopReason != StopReason.Running;
        var pulse = Pulse.Read(folder) ?? (hasEnded ? null : before);
        if (hasEnded && pulse is null)
        {
            return stored;
        }

        var estimate = !hasEnded
            ? stored
            : stored with
            {
                StopReason = StopReason.Running,
                Message = "The run has been resumed. This is the estimate with which it had stopped.",
                Fit = null,
            };
        return estimate with { Progress = Progress(folder, estimate, pulse, now) };
    }

    private static MlmcResult Blank(Pulse pulse) =>
        new()
        {
            StopReason = StopReason.Running,
            Message = "The run has stored no estimate yet.",
            Quantities =
            [
                .. pulse.Quantities.Select(name => new QuantityEstimate
                {
                    Name = name,
                    Means = [double.NaN],
                    Variances = [double.NaN],
                    StatisticalError = double.PositiveInfinity,
                }),
            ],
        };

    private static MlmcProgress Progress(RunFolder folder, MlmcResult estimate, Pulse? pulse, DateTime now)
    {
        var tasks = TaskFiles.Of(folder);
        var manifest = Manifest(folder);
        var tally = manifest is null ? null : Count(folder, manifest, tasks);
        int[] cores = TaskFiles.CoresAtWork(tasks, now);
        bool isDriven = pulse?.IsAlive(now) == true;
        bool goesOn = isDriven || (pulse?.State == PulseState.Detached && cores.Length > 0);
        var moved = LastMoved(folder, pulse, tasks);

        // What a dead process had not saved is lost.
        var unsaved = (isDriven ? pulse!.Finished : null) ?? [];
        long[] saved = tally?.Finished ?? [];
        return new MlmcProgress
        {
            Iteration = (manifest?.History.Count - 1) ?? 0,
            Finished = [.. saved.Select((count, level) => Math.Max(count, unsaved.ElementAtOrDefault(level)))],
            Planned = tally?.Planned ?? [],
            Elapsed = TimeSpan.FromTicks(Math.Max(0, ((goesOn ? now : moved) - pulse?.Began)?.Ticks ?? 0)),
            TimeLeft =
                isDriven && pulse!.TimeLeft is { } told ? told
                : goesOn ? tally?.TimeLeft(pulse!.ProjectedCoreSeconds, cores.Sum(), _ => cores.Sum())
                : null,
            Estimate = estimate.Levels.Any(level => level.Samples > 0) ? estimate : null,
            Status = isDriven ? pulse!.Status : Undriven(pulse, cores.Length, tasks.Length > 0, moved, now),
        };
    }

    private static string Undriven(Pulse? pulse, int atWork, bool hasJobs, DateTime moved, DateTime now)
    {
        string when = Invariant($"It last moved at {moved:yyyy-MM-dd HH:mm:ss} UTC");
        string tasks = Invariant($"{atWork} {(atWork == 1 ? "task is" : "tasks are")} at work");
        return pulse?.State switch
        {
            PulseState.Detached when atWork > 0 => tasks,
            _ when atWork > 0 => $"{tasks}, but no process drives the run. {Resume}",

            // An earlier release gives no sign of life but its saves.
            null when now - moved < Pulse.LongestSilence => when,
            _ when hasJobs => $"Nothing is working on it. {when}. Its jobs may wait in the queue. The same command "
                + "shows their state, and goes on if they are gone.",
            _ => $"Nothing is working on it. {when}. {Resume}",
        };
    }

    /// <summary>The estimate is of use even before there is a plan, or if that is damaged.</summary>
    private static RunManifest? Manifest(RunFolder folder)
    {
        try
        {
            return folder.HasPlan && RunManifest.Read(folder) is { History.Count: > 0 } manifest ? manifest : null;
        }
        catch (MlmcException)
        {
            return null;
        }
    }

    private static Tally Count(RunFolder folder, RunManifest manifest, FileInfo[] tasks)
    {
        // The tasks' files come first, since they go only after their samples are in those of the levels.
        var plan = manifest.History[^1];
        var files = TaskFiles.Samples(tasks).Concat(Enumerable.Range(0, plan.LevelCount).Select(folder.Level));
        return new(plan, files.SelectMany(path => SampleFile.Outlines(path, manifest.RunId)));
    }

    private static DateTime LastMoved(RunFolder folder, Pulse? pulse, FileInfo[] tasks) =>
        tasks
            .Select(file => file.LastWriteTimeUtc)
            .Concat(
                pulse is not null ? [pulse.Written] : Directory.GetFiles(folder.Path).Select(File.GetLastWriteTimeUtc)
            )
            .DefaultIfEmpty()
            .Max();
}
