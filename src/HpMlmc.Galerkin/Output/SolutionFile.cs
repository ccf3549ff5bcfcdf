using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using HpMlmc.Galerkin.Stepping;

namespace HpMlmc.Galerkin;

/// <summary>A <see cref="Checkpoint"/> as a file. The manual's page on flows in time gives the format.</summary>
internal static class SolutionFile
{
    private const int Format = 1;
    private const int UnitCount = 5;

    // The header: the format, the time, the residual, whether it settled, the kind of exact state, and the numbers of
    // sample times, probes and parts of the boundary. Then come the two of Traits.
    private const int HeaderNumbers = 10;

    // Another platform may round a deformation otherwise.
    private const double Rounding = 1e-11;

    // A span's bytes must be fewer than 2³¹.
    private const int PieceLength = 1 << 20;

    private static ReadOnlySpan<byte> Mark => "HpMlmc solution\n"u8;

    public static void Write(string path, Discretization grid, Gas gas, Checkpoint point) =>
        WholeFile.Write(path, stream =>
        {
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            void Put<T>(ArraySegment<T> items)
                where T : unmanaged
            {
                for (int at = 0; at < items.Count; at += PieceLength)
                {
                    var bytes = MemoryMarshal.AsBytes(items.AsSpan(at, Math.Min(PieceLength, items.Count - at)));
                    hash.AppendData(bytes);
                    stream.Write(bytes);
                }
            }

            var (records, exactness) = (
                point.Records,
                point.Exact is null ? 0
                : point.Exact.HasSponges ? 2
                : 1
            );
            Put<byte>((byte[])[.. Mark, .. Identity(grid)]);
            Put<double>(
                (double[])
                    [
                        Format,
                        point.Time,
                        point.Residual,
                        point.Settled ? 1 : 0,
                        exactness,
                        records.Times.Count,
                        records.Points.Length,
                        records.Forces.Length,
                        .. Traits(grid, gas),
                    ]
            );
            Put<State>(point.States);
            Put<double>(point.Exact?.Units ?? []);
            Put<double>(point.Exact?.Numbers ?? []);
            Put(records.Times);
            Put<Point>(records.Points);
            Array.ForEach(records.States, Put);
            Array.ForEach(records.Forces, Put);
            stream.Write(hash.GetHashAndReset());
        });

    /// <exception cref="InvalidDataException">
    /// The file is no solution on that discretization, or is damaged.
    /// </exception>
    public static Checkpoint Read(string path, Discretization grid, Gas gas)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, Platform.HeldFiles.ShareAll);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        void Require(bool holds, string otherwise)
        {
            if (!holds)
            {
                throw new InvalidDataException($"'{path}' {otherwise}.");
            }
        }

        // No count is believed beyond what the file could hold.
        T[] Take<T>(double count)
            where T : unmanaged
        {
            Require(
                count >= 0
                    && count * Marshal.SizeOf<T>() <= stream.Length - stream.Position
                    && count <= Array.MaxLength,
                "is cut short or damaged"
            );
            var items = new T[(int)count];
            for (int at = 0; at < items.Length; at += PieceLength)
            {
                var bytes = MemoryMarshal.AsBytes(items.AsSpan(at, Math.Min(PieceLength, items.Length - at)));
                stream.ReadExactly(bytes);
                hash.AppendData(bytes);
            }

            return items;
        }

        Require(stream.Length >= Mark.Length && Mark.SequenceEqual(Take<byte>(Mark.Length)), "is not a saved flow");
        var (identity, header) = (Take<byte>(SHA256.HashSizeInBytes), Take<double>(HeaderNumbers));
        Require(header[0] == Format, "is of a later format, or damaged");
        Require(
            identity.SequenceEqual(Identity(grid)),
            $"was saved with another mesh, thin wall, degree or precision than {grid}"
        );
        var (exactness, times, probes, patches) = (header[4], header[5], header[6], header[7]);
        Require(patches == grid.Mesh.Patches.Count, "is damaged");
        var states = Take<State>(grid.Layout.Count);
        var exact =
            exactness == 0
                ? null
                : new ExactState(
                    Take<double>(UnitCount),
                    exactness > 1,
                    Take<double>(ExactState.Length(grid, exactness > 1))
                );
        var (sampleTimes, points) = (Take<double>(times), Take<Point>(probes));
        var records = new Records(
            sampleTimes,
            points,
            [.. points.Select(_ => new ArraySegment<State>(Take<State>(times)))],
            [.. grid.Mesh.Patches.Select(_ => new ArraySegment<Force>(Take<Force>(times)))]
        );
        byte[] sum = hash.GetHashAndReset();
        Require(
            sum.SequenceEqual(Take<byte>(sum.Length)) && stream.Position == stream.Length,
            "is damaged: its checksum differs"
        );
        Require(
            header[^2..]
                .Zip(Traits(grid, gas), (saved, given) => Math.Abs(saved - given) <= Rounding * given)
                .All(agrees => agrees),
            "was saved with another ratio of specific heats or another deformation than the problem has"
        );
        return new(header[1], states, exact, records, header[2], header[3] > 0);
    }

    /// <summary>A digest of what the exact state's order and meaning depend on.</summary>
    public static byte[] Identity(Discretization grid) =>
        SHA256.HashData(
            Encoding.UTF8.GetBytes(
                $"{grid.Unmoved.Mesh.Fingerprint()} {grid.Precision} {string.Join(' ', grid.Degrees)}"
            )
        );

    // What the states' meaning depends on: κ, and a sum that changes as the mesh is moved.
    private static double[] Traits(Discretization grid, Gas gas) =>
        [
            gas.HeatCapacityRatio,
            grid
                .NodeGrid.Points.Select(
                    (point, node) => (1 + node % 7) * (Math.Abs(point.X1 + point.X2) + 2 * Math.Abs(point.X2))
                )
                .Sum(),
        ];
}
