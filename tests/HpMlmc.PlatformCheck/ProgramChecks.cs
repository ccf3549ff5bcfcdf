using System.Diagnostics;
using HpMlmc.External;

namespace HpMlmc.PlatformCheck;

internal static class ProgramChecks
{
    // The child outlives its parent, and its id is left in the file that the script's argument names.
    private const string ShellOrphan = "(sleep 600 >/dev/null 2>&1 & echo $! > \"$1\")";
    private static readonly string BatchOrphan = $"{StandInSolver.Command} orphan %1";

    public static async Task LinksAreReadAndSparedAsync(string folder)
    {
        string data = Directory.CreateDirectory(Path.Combine(folder, "data", "deep")).Parent.FullName;
        var (mesh, table, locked) = (
            Path.Combine(folder, "mesh"),
            Path.Combine(data, "deep", "table"),
            Path.Combine(data, "locked")
        );
        File.WriteAllText(mesh, "mesh 100\n");
        File.WriteAllText(table, "table 20\n");
        File.WriteAllText(locked, "locked 3\n");
        new FileInfo(locked).IsReadOnly = true;
        string script = Script.Write(
            folder,
            "solve",
            "type mesh\ntype data\\deep\\table\ntype data\\locked\necho input %1",
            "cat mesh data/deep/table data/locked; echo input $1"
        );
        var program = new ExternalProgram(script, "{{ rate }}")
        {
            Files = [ProgramFile.Link(mesh), ProgramFile.Link(data)],
            Levels = [new()],
            WorkDirectory = Path.Combine(folder, "solves"),
        };
        string[] labels = ["mesh", "table", "locked", "input"];
        var options = new MlmcOptions { PilotSamples = [6], Threads = 1 };
        var result = await Mlmc.EstimateAsync(
            program.Model(Decay.Inputs, output => labels.Sum(label => output.NumberAfter(label))),
            options
        );

        Expect.Equal(result.Mean, (await Mlmc.EstimateAsync(Decay.Inputs, (_, y) => 123 + y["rate"], options)).Mean);
        Expect.Equal(Directory.GetFileSystemEntries(program.WorkDirectory).Length, 0);
        Expect.Equal(
            string.Concat(new[] { mesh, table, locked }.Select(File.ReadAllText)),
            "mesh 100\ntable 20\nlocked 3\n"
        );
        Expect.That(new FileInfo(locked).IsReadOnly);
        new FileInfo(locked).IsReadOnly = false;
    }

    public static Task HeldLinkIsNoCopyAndGoesLaterAsync(string folder)
    {
        var (mesh, solves) = (Path.Combine(folder, "mesh"), Path.Combine(folder, "solves"));
        File.WriteAllText(mesh, "");
        var program = new ExternalProgram(Script.Write(folder, "idle", "echo done"))
        {
            Files = [ProgramFile.Link(mesh)],
            Levels = [new()],
            WorkDirectory = solves,
        };
        StreamReader held = null;
        var solver = program.Solver(output =>
        {
            // The first solve's link is still open as its folder is to go, and the second solve closes it.
            held?.Dispose();
            File.AppendAllText(mesh, "x");
            held ??= File.OpenText(Path.Combine(output.Folder, "mesh"));
            return File.ReadAllText(Path.Combine(output.Folder, "mesh"));
        });
        Expect.Equal(solver.Solve(0, default, new()), "x");
        Expect.Equal(solver.Solve(0, default, new()), "xx");
        Expect.Equal(Directory.GetFileSystemEntries(solves).Length, 0);
        return Task.CompletedTask;
    }

    public static async Task TimeLimitEndsEveryProcessAsync(string folder)
    {
        string idFile = Path.Combine(folder, "id");
        string script = Script.Write(
            folder,
            "hang",
            $"{BatchOrphan}\n{StandInSolver.Command} sleep",
            $"{ShellOrphan}\nsleep 600"
        );
        var model = new ExternalProgram(script, idFile) { Levels = [new()], WorkDirectory = folder }.Model(
            Decay.Inputs,
            output => output.Number()
        );

        // On a busy machine the time may be up before the child has started.
        for (int seconds = 3; seconds < 60 && !File.Exists(idFile); seconds *= 2)
        {
            var options = new MlmcOptions
            {
                PilotSamples = [2],
                Threads = 1,
                MaxSolveTime = _ => TimeSpan.FromSeconds(seconds),
            };
            await Expect.FailureAsync<SampleFailedException>(() => Mlmc.EstimateAsync(model, options), "time limit");
        }

        Expect.That(HasEnded(idFile));
    }

    public static Task SuccessLeavesNoProcessAsync(string folder)
    {
        var (idFile, solves) = (Path.Combine(folder, "id"), Path.Combine(folder, "solves"));
        string script = Script.Write(folder, "leave", $"{BatchOrphan}\necho 7", $"{ShellOrphan}\necho 7");
        var program = new ExternalProgram(script, idFile) { Levels = [new()], WorkDirectory = solves };
        Expect.Equal(program.Solver(output => output.Number()).Solve(0, default, new()), 7);
        Expect.That(HasEnded(idFile));
        Expect.Equal(Directory.GetFileSystemEntries(solves).Length, 0);
        return Task.CompletedTask;
    }

    private static bool HasEnded(string idFile)
    {
        int id = int.Parse(File.ReadAllText(idFile));
        try
        {
            // On Linux a dead process stays listed until its new parent has asked for it.
            return OperatingSystem.IsLinux()
                ? File.ReadAllText($"/proc/{id}/stat").Contains(") Z ")
                : Process.GetProcessById(id).HasExited;
        }
        catch (Exception gone) when (gone is ArgumentException or IOException)
        {
            return true;
        }
    }
}
