using System.Text;
using HpMlmc.Galerkin;

namespace HpMlmc.Benchmarks;

/// <summary>Whether reading a Gmsh file takes time in proportion to its elements.</summary>
internal static class MeshReading
{
    public static void Run(int repeat)
    {
        int[] sizes = [158, 500];
        Func<double>[] reads =
        [
            .. sizes
                .Select(Square)
                .Select(
                    Func<double> (file) =>
                        () => Timing.ProcessorSeconds(() => Mesh.ReadGmshStream(new MemoryStream(file)))
                ),
        ];
        Timing.WarmUp(() => reads[0]());
        var times = Timing.InTurn(repeat, reads);
        Console.WriteLine(
            $"{sizes[0] * sizes[0]} elements: {times[0]} s; {sizes[1] * sizes[1]}: {times[1]} s, "
                + $"{times[1].Median / times[0].Median:F1} times as long"
        );
    }

    private static byte[] Square(int n)
    {
        var text = new StringBuilder(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 1 \"wall\"\n$EndPhysicalNames\n$Nodes\n"
                + $"{(n + 1) * (n + 1)}\n"
        );
        text.AppendJoin(
            "",
            Enumerable.Range(0, (n + 1) * (n + 1)).Select(i => $"{i + 1} {i % (n + 1)} {i / (n + 1)} 0\n")
        );
        text.Append($"$EndNodes\n$Elements\n{n * n + 4 * n}\n");
        (int First, int Step)[] sides = [(1, 1), (1, n + 1), (n + 1, n + 1), (n * (n + 1) + 1, 1)];
        text.AppendJoin(
            "",
            sides
                .SelectMany(side =>
                    Enumerable
                        .Range(0, n)
                        .Select(i => $"{side.First + i * side.Step} {side.First + (i + 1) * side.Step}")
                )
                .Select((ends, i) => $"{n * n + i + 1} 1 2 1 1 {ends}\n")
        );
        text.AppendJoin(
            "",
            Enumerable
                .Range(0, n * n)
                .Select(i => i + i / n + 1)
                .Select((corner, i) => $"{i + 1} 3 0 {corner} {corner + 1} {corner + n + 2} {corner + n + 1}\n")
        );
        return Encoding.ASCII.GetBytes(text.Append("$EndElements\n").ToString());
    }
}
