using HpMlmc.External;

namespace HpMlmc.PlatformCheck;

internal static class BatchChecks
{
    public static async Task ArgumentsStayTextAsync(string folder)
    {
        Script.Write(folder, "wrapper", $"{StandInSolver.Command} echo %*");
        Script.Write(folder, "launcher", "%*", ending: ".cmd");
        File.WriteAllText(Path.Combine(folder, "wrapper"), "#!/bin/sh\n");
        Environment.SetEnvironmentVariable("PATH", $"{Environment.GetEnvironmentVariable("PATH")};{folder}");

        string[] texts =
        [
            "-1.5e-07",
            "",
            "two words",
            "a&echo b",
            "a|b",
            "<a>",
            "^",
            "(a)",
            "a=b,c;d",
            @"C:\a\",
            "*",
            "ünï",
        ];
        string all = string.Join('\n', texts);
        Expect.Equal(Echo("wrapper", texts, []), all);
        Expect.Equal(Echo(Environment.ProcessPath, ["solver", "echo", .. texts], ["launcher"]), all);

        foreach (string text in new[] { "%PATH%", "a\"&echo b", "!PATH!", "a\necho b", @"a b\", new string('a', 9000) })
        {
            await RefusedAsync([text], []);
        }

        await RefusedAsync(["a&b"], [Environment.ProcessPath]);

        Task RefusedAsync(string[] arguments, string[] launcher) =>
            Expect.FailureAsync<SolverUnavailableException>(
                () => Task.FromResult(Echo("wrapper", arguments, launcher)),
                "wrapper.bat"
            );

        string Echo(string program, string[] arguments, string[] launcher) =>
            new ExternalProgram(program, arguments) { Levels = [new() { Launcher = launcher }], WorkDirectory = folder }
                .Solver(output => string.Join('\n', File.ReadAllLines(Path.Combine(output.Folder, "arguments"))))
                .Solve(0, default, new());
    }
}
