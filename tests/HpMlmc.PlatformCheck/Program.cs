using System.Diagnostics;
using System.Runtime.InteropServices;
using HpMlmc.PlatformCheck;

if (args is ["solver", .. var request])
{
    StandInSolver.Run(request);
    return 0;
}

(string Name, Func<string, Task> Run)[] checks =
[
    ("flow", FlowChecks.PrintsItsBitsAsync),
    ("printing", PrintChecks.PrintsAResultAsync),
    ("reader", StorageChecks.ReaderStopsNothingAsync),
    ("backup", StorageChecks.BackupStopsNothingAsync),
    ("lock", StorageChecks.SecondRunIsRefusedAsync),
    ("report", StorageChecks.OpenReportIsWaitedForAsync),
    ("links", ProgramChecks.LinksAreReadAndSparedAsync),
    ("held-link", ProgramChecks.HeldLinkIsNoCopyAndGoesLaterAsync),
    ("time-limit", ProgramChecks.TimeLimitEndsEveryProcessAsync),
    ("leftovers", ProgramChecks.SuccessLeavesNoProcessAsync),
    .. OperatingSystem.IsWindows()
        ?
        [
            ("batch", BatchChecks.ArgumentsStayTextAsync),
            ("overwrite", StorageChecks.RefusedOverwriteKeepsTheLatestPlanAsync),
        ]
        : Array.Empty<(string, Func<string, Task>)>(),
];

Console.WriteLine($"{RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}");
int failures = 0;
foreach ((string name, var run) in checks.Where(check => args is [] || args.Contains(check.Name)))
{
    var folder = Directory.CreateTempSubdirectory("hpmlmc (a & b) ");
    var clock = Stopwatch.StartNew();
    try
    {
        await run(folder.FullName);

        // A fault in a finalizer shows only once garbage is collected.
        for (int round = 0; round < 3; round++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        folder.Delete(recursive: true);
        Console.WriteLine($"passed: {name} ({clock.Elapsed.TotalSeconds:F0} s)");
    }
    catch (Exception failure)
    {
        failures++;
        Console.WriteLine($"FAILED: {name}: {failure}");
    }
}

return failures;
