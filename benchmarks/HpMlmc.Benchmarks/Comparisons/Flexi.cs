using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace HpMlmc.Benchmarks;

/// <summary>
/// Runs someone's build of FLEXI on the smooth benchmark, in a directory of its own, and reads its output.
/// </summary>
internal sealed class Flexi(string executable, string parameterFile)
{
    /// <returns>The time of its steps alone, with no set-up, and its error of ρv₁ in L2(D).</returns>
    public (double Seconds, double Error) Solve(int perSide, int degree)
    {
        string text = File.ReadAllText(parameterFile);

        // The mesh's name holds its elements per side, in three digits.
        string mesh = Regex.Replace(
            Find(text, @"(?im)^\s*MeshFile\s*=\s*(\S+)", parameterFile),
            @"\d{3}",
            $"{perSide:000}"
        );
        var directory = Directory.CreateTempSubdirectory();
        try
        {
            File.Copy(
                Path.Combine(Path.GetDirectoryName(Path.GetFullPath(parameterFile))!, mesh),
                Path.Combine(directory.FullName, "mesh.h5")
            );
            File.WriteAllText(
                Path.Combine(directory.FullName, "case.ini"),
                $"N = {degree}\nMeshFile = mesh.h5\n{Regex.Replace(text, @"(?im)^\s*(N|MeshFile)\s*=.*$", "")}"
            );
            string output = Run(Path.GetFullPath(executable.Replace("{q}", $"{degree}")), directory.FullName);
            double Number(string pattern) => double.Parse(Find(output, pattern, "FLEXI's output"));

            // Its norm is a mean over the domain, whose area is 4.
            return (
                Number(@"STAGE/DOF: \[\s*(\S+)") * Number(@"#DOFs\s*:\s*(\S+)") * Number(@"#Timesteps\s*:\s*(\S+)") * 5,
                2 * Number(@"L_2\s*:\s*\S+\s+(\S+)")
            );
        }
        finally
        {
            directory.Delete(recursive: true);
        }
    }

    private static string Find(string text, string pattern, string source) =>
        Regex.Matches(text, pattern) is [.., var last]
            ? last.Groups[1].Value
            : throw new IOException(
                $"{source} has nothing like '{pattern}'. It ends: {text[Math.Max(0, text.Length - 800)..]}"
            );

    private static string Run(string path, string directory)
    {
        try
        {
            using var process = Process.Start(
                new ProcessStartInfo(path, ["case.ini"]) { WorkingDirectory = directory, RedirectStandardOutput = true }
            )!;
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return output;
        }
        catch (Win32Exception cause)
        {
            throw new IOException($"'{path}' could not be started.", cause);
        }
    }
}
