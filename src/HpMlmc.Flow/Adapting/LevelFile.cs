using System.Security.Cryptography;
using System.Text;
using HpMlmc.Galerkin;
using static System.FormattableString;

namespace HpMlmc.Flow;

/// <summary>
/// Keeps adapted degrees as text: a heading, a line for each level with a hexadecimal digit for each element, and a
/// checksum. Its name is a digest of what they were chosen for, so other settings never meet it.
/// </summary>
internal sealed class LevelFile
{
    private const string Heading = "HpMlmc adapted levels, format 1";

    // So many elements stand for all where the pilots are told apart.
    private const int Witnesses = 16;

    private readonly string _path;
    private readonly int _elements;

    public LevelFile(Discretization start, FlowProblem[] pilots, SolveOptions options, Adaptation adaptation)
    {
        _elements = start.Mesh.ElementCount;
        var centres = Enumerable
            .Range(0, Witnesses)
            .Select(i => start.Mesh.Map((int)((long)i * _elements / Witnesses), 0, 0));
        IEnumerable<double> Traits(FlowProblem pilot) =>
            centres
                .Select(centre => pilot.Deformation?.Invoke(centre) ?? centre)
                .SelectMany(point =>
                    pilot.InitialState(point) is var state
                        ? new[] { point.X1, point.X2, state.Density, state.Energy }
                        : []
                )
                .Append(pilot.Gas.Viscosity);
        double[] numbers =
        [
            .. start.Degrees,
            adaptation.ErrorFactor,
            adaptation.PilotDegree,
            adaptation.Everywhere ? 1 : 0,
            options.EndTime,
            .. adaptation.Points.SelectMany(point => new[] { point.X1, point.X2 }),
            .. pilots.SelectMany(Traits),
        ];

        // Floats, since another platform may round the user's functions otherwise.
        string key = Digest([
            start.Mesh.Fingerprint(),
            .. adaptation.Walls,
            .. numbers.Select(number => Invariant($"{(float)number}")),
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
