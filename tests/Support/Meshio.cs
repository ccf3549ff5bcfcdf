using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;

namespace HpMlmc.TestSupport;

/// <summary>A VTU file as Python's meshio reads it. Every array has a row for each point or cell.</summary>
internal sealed record Meshio(double[][] Points, int[][] Quads, Dictionary<string, double[][]> Fields, double? Time)
{
    private const string Script = """
        import json, sys, meshio
        mesh = meshio.read(sys.argv[1])
        fields = {name: values.reshape(len(mesh.points), -1).tolist() for name, values in mesh.point_data.items()}
        time = float(mesh.field_data["TimeValue"][0]) if mesh.field_data else None
        print(json.dumps({"Points": mesh.points.tolist(), "Quads": mesh.cells_dict["quad"].tolist(),
                          "Fields": fields, "Time": time}))
        """;

    /// <summary>Skips the test where meshio is missing, but not in continuous integration.</summary>
    public static Meshio Read(string path)
    {
        foreach (string python in (string[])["/usr/bin/python3", "python3"])
        {
            if (TryRun(python, path) is { } json)
            {
                return JsonSerializer.Deserialize<Meshio>(json);
            }
        }

        throw OutsideTool.Missing("Python with meshio (Debian: python3-meshio)");
    }

    private static string TryRun(string python, string path)
    {
        try
        {
            using var process = Process.Start(
                new ProcessStartInfo(python, ["-c", Script, path])
                {
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            );
            var errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            if (errors.Result.Contains("No module named 'meshio'") || errors.Result.Contains("Python was not found"))
            {
                return null;
            }

            Assert.That(process.ExitCode, Is.Zero, errors.Result);
            return output;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
