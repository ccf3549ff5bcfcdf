using System.Security.Cryptography;
using System.Text;
using HpMlmc.Galerkin;
using static System.FormattableString;

namespace HpMlmc.Flow;

/// <summary>
/// Keeps adapted degrees as text: a heading, a line for each level with a hexadecimal digit for each element, and a
/// checksum. Its name is a digest of what they were chosen for, as far as that can be read without a solve.
/// </summary>
internal sealed class LevelFile
{
    private const string Heading = "HpMlmc adapted levels, format 1";

    // Another platform may round the user's functions otherwise, so only this many decimals of them count.
    private const int Decimals = 5;

    private readonly string _path;
    private readonly int _elements;

    public LevelFile(Discretization start, FlowProblem[] pilots, SolveOptions options, Adaptation adaptation)
    {
        _elements = start.Mesh.ElementCount;
        Point[] centres = [.. Enumerable.Range(0, _elements).Select(element => start.Mesh.Map(element, 0, 0))];
        double size = centres.Max(centre => centre.Magnitude) + start.Mesh.Shape(0).Diameter;
        IEnumerable<double> Traits(FlowProblem pilot, Point centre)
        {
            var point = pilot.Deformation?.Invoke(centre) ?? centre;
            var state = pilot.InitialState(point);
            double momentum = Math.Sqrt(state.Density * state.Energy);
            return
            [
                point.X1 / size,
                point.X2 / size,
                Math.Log(state.Density),
                Math.Log(state.Energy),
                state.Momentum1 / momentum,
                state.Momentum2 / momentum,
            ];
        }

        IEnumerable<string> Describe(FlowProblem pilot) =>
            [
                Invariant($"{pilot.Gas.HeatCapacityRatio:G6} {pilot.Gas.Viscosity:G6} {pilot.Gas.PrandtlNumber:G6}"),
                Invariant($"{pilot.Sources?.Count} {pilot.Sponges?.Count}"),
                .. (pilot.Boundaries ?? [])
                    .Select(boundary => $"{boundary.Key} {boundary.Value?.Kind}")
                    .Order(StringComparer.Ordinal),
                .. centres
                    .SelectMany(centre => Traits(pilot, centre))
                    .Select(trait => Invariant($"{Math.Round(trait, Decimals) + 0}")),
            ];

        string key = Digest([
            start.Mesh.Fingerprint(),
            string.Join(' ', start.Degrees),
            Invariant($"{start.Precision} {start.Scheme.Stages} {start.Scheme.ConvectiveFactor} {start.CourantNumber}"),
            Invariant($"{start.ShockCapturing?.Description} {options.Settling?.Criterion}"),
            Invariant($"{options.SampleTimes.ElementAtOrDefault(0):G6} {options.EndTime:G6}"),
            Invariant($"{adaptation.ErrorFactor} {adaptation.PilotDegree} {adaptation.Everywhere}"),
            .. adaptation.Walls,
            .. adaptation.Points.Select(point => point.ToString()),
            .. pilots.SelectMany(Describe),
        ]);
        _path = Path.Combine(adaptation.Directory!, $"{key}.hpmlmc-levels");
    }

    /// <summary>Each level's degrees, or null if there is no file.</summary>
    /// <exception cref="IOException">The file is damaged.</exception>
    public int[][]? Read()
    {
        if (new FileInfo(_path) is not { Exists: true } file)
        {
            return null;
        }

        // Room for every level, in any encoding that an editor may have chosen.
        long most = sizeof(int) * (DegreeChoice.MostLevels + 2L) * (_elements + 2 * Heading.Length);
        string[] lines =
            file.Length > most ? [] : [.. File.ReadLines(_path).Select(line => line.Trim()).Where(line => line != "")];
        return lines is [Heading, _, .., var sum] && sum == Digest(lines[..^1])
            ? [.. lines[1..^1].Select(line => line.Select(digit => Convert.ToInt32($"{digit}", 16)).ToArray())]
            : throw new IOException(
                $"The adapted levels in '{_path}' are damaged, or of a later version. Restore the file, or delete it "
                    + "to solve the pilots again."
            );
    }

    public void Write(int[][] levels)
    {
        string[] lines = [Heading, .. levels.Select(degrees => string.Concat(degrees.Select(degree => $"{degree:x}")))];
        WholeFile.Write(_path, stream =>
            stream.Write(Encoding.ASCII.GetBytes(string.Join('\n', [.. lines, Digest(lines), ""])))
        );
    }

    private static string Digest(string[] lines) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines))))[..16];
}
