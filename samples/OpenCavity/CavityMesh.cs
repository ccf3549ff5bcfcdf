using HpMlmc.Galerkin;

namespace OpenCavity;

/// <summary>Graded tensor grids of the cavity [0, 2]×[−1, 0] under the box [−3, 10]×[0, 8.5].</summary>
internal static class CavityMesh
{
    private static readonly Dictionary<int, (int Columns, int Rows, int Upstream, int Downstream, int Above)> Counts =
        new()
        {
            [279] = (8, 6, 5, 8, 11),
            [423] = (12, 6, 6, 9, 13),
            [957] = (18, 10, 7, 12, 21),
            [1987] = (28, 14, 10, 17, 29),
        };

    /// <summary>The element counts of the paper's meshes, ascending.</summary>
    public static int[] Sizes { get; } = [.. Counts.Keys.Order()];

    public static Mesh Create(int elements)
    {
        var (columns, rows, upstream, downstream, above) = Counts[elements];
        double width = 2.0 / columns;
        var opening = GridLines.Uniform(0, 2, columns);
        var length = GridLines
            .Geometric(0, -3, upstream, width)
            .Then(opening)
            .Then(GridLines.Geometric(2, 10, downstream, width));
        return Mesh.Join(
            Mesh.Block(
                length,
                GridLines.Geometric(0, 8.5, above, width / 2),
                left: "inflow",
                right: "outflow",
                bottom: "wall",
                top: "outflow"
            ),
            Mesh.Block(opening, GridLines.Geometric(0, -1, rows, width / 2), "wall")
        );
    }
}
