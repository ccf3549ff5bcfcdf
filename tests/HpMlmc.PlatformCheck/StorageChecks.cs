using HpMlmc.Galerkin;
using HpMlmc.Reporting;

namespace HpMlmc.PlatformCheck;

internal static class StorageChecks
{
    public static async Task ReaderStopsNothingAsync(string folder)
    {
        const int Resumes = 15;
        await Decay.EstimateAsync(Pilot(1, folder));
        using var done = new CancellationTokenSource();
        HashSet<long> seen = [];
        var reader = Task.Factory.StartNew(
            () =>
            {
                while (!done.IsCancellationRequested)
                {
                    seen.Add(Mlmc.Open(folder).Levels[0].Samples);
                }
            },
            TaskCreationOptions.LongRunning
        );
        try
        {
            for (int size = 2; size <= Resumes; size++)
            {
                await Decay.EstimateAsync(Pilot(size, folder));
            }
        }
        finally
        {
            done.Cancel();
            await reader;
        }

        Expect.That(seen.Count > 1);
        await ExpectStoredAsync(folder, Resumes);
    }

    /// <summary>Every file is held as most programs hold one: nobody may write, rename or delete it.</summary>
    public static async Task BackupStopsNothingAsync(string folder)
    {
        await Decay.EstimateAsync(Pilot(1, folder));
        string[] files = Files(folder);

        // On Unix, .NET would take an advisory lock, which a backup does not.
        var held = files
            .Where(file => OperatingSystem.IsWindows() || !file.EndsWith("lock"))
            .Select(File.OpenRead)
            .ToList();
        await Decay.EstimateAsync(Pilot(2, folder));
        await Decay.EstimateAsync(Pilot(3, folder));
        await ExpectStoredAsync(folder, 3);
        held.ForEach(file => file.Dispose());

        await Decay.EstimateAsync(Pilot(4, folder));
        await ExpectStoredAsync(folder, 4);
        Expect.Equal(string.Join(' ', Files(folder)), string.Join(' ', files));

        // A virus scanner lets others do anything.
        held = [.. files.Where(file => !file.EndsWith("lock")).Select(Scan)];
        await Decay.EstimateAsync(Pilot(2, folder) with { Overwrite = true });
        await ExpectStoredAsync(folder, 2);
        held.ForEach(file => file.Dispose());
    }

    public static async Task RefusedOverwriteKeepsTheLatestPlanAsync(string folder)
    {
        await Decay.EstimateAsync(Pilot(1, folder));
        string plan = Path.Combine(folder, "run.hpmlmc", "plan");
        using var held = File.OpenRead(plan);
        await Decay.EstimateAsync(Pilot(2, folder));
        await Expect.FailureAsync<MlmcException>(
            () => Decay.EstimateAsync(Pilot(1, folder) with { Overwrite = true }),
            "Close any program"
        );
        Expect.That(File.Exists(plan + ".next"));
    }

    public static async Task SecondRunIsRefusedAsync(string folder)
    {
        var (started, release) = (new TaskCompletionSource(), new TaskCompletionSource());
        var first = Task.Run(() => Mlmc.EstimateAsync(Decay.Inputs, Wait, Pilot(1, folder)));
        await Task.WhenAny(started.Task, first);
        try
        {
            await Expect.FailureAsync<MlmcException>(() => Decay.EstimateAsync(Pilot(1, folder)), "in use");
        }
        finally
        {
            release.SetResult();
            await first;
        }

        double Wait(int level, Statistics.InputSample y)
        {
            started.TrySetResult();
            release.Task.Wait();
            return Decay.Solve(level, y);
        }
    }

    public static async Task OpenReportIsWaitedForAsync(string folder)
    {
        var result = await Decay.EstimateAsync(Pilot(1, null));
        var mesh = Mesh.PeriodicBox(new(0, 0), new(1, 1), 2, 2);
        var problem = new FlowProblem { InitialState = _ => new Gas().StateOf(1, 0, 0, 1) };
        var flow = new FlowSolver(new Discretization(mesh, degree: 2)).Solve(problem, new() { EndTime = 0.01 });
        (Action<string> Write, string Words)[] writers =
        [
            (path => Report.WriteHtml(result, path), "<svg"),
            (path => flow.WriteVtu(path), "<VTKFile"),
        ];
        string path = Path.Combine(folder, "open");
        foreach ((var write, string words) in writers)
        {
            // The first call compiles the code, so that the second comes to the file while it is held.
            write(path);
            File.WriteAllText(path, "old");
            var held = OperatingSystem.IsWindows() ? File.OpenRead(path) : Stream.Null;
            var closing = Task.Delay(500).ContinueWith(_ => held.Dispose());
            write(path);
            await closing;
            Expect.That(File.ReadAllText(path).Contains(words));
        }
    }

    private static MlmcOptions Pilot(int size, string folder) =>
        Decay.Options with
        {
            PilotSamples = [20 * size, 10 * size],
            RunDirectory = folder,
        };

    private static async Task ExpectStoredAsync(string folder, int size)
    {
        var (stored, direct) = (Mlmc.Open(folder), await Decay.EstimateAsync(Pilot(size, null)));
        Expect.Equal((stored.Mean, stored.Levels[0].Samples), (direct.Mean, direct.Levels[0].Samples));
        Expect.That(stored.Warnings.All(warning => warning.Kind != WarningKind.StoredSamplesMissing));
    }

    private static string[] Files(string folder) =>
        [.. Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Order()];

    private static FileStream Scan(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
}
