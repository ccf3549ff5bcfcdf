using static System.FormattableString;

namespace HpMlmc.Galerkin;

public sealed partial class Mesh
{
    /// <summary>
    /// A rectangle of equal cells, periodic in both directions, numbered row by row from the lower left.
    /// </summary>
    /// <param name="lower">The lower left corner.</param>
    /// <param name="upper">The upper right corner.</param>
    /// <param name="columns">The number of elements along x₁.</param>
    /// <param name="rows">The number of elements along x₂.</param>
    public static Mesh PeriodicBox(Point lower, Point upper, int columns, int rows)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(columns, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(rows, 1);
        RequireSize((long)columns * rows, 1);
        if (!(lower.X1 < upper.X1 && lower.X2 < upper.X2))
        {
            throw new ArgumentException(
                $"The corner {upper} must lie above and to the right of {lower}.",
                nameof(upper)
            );
        }

        var draft = Grid(GridLines.Uniform(lower.X1, upper.X1, columns), GridLines.Uniform(lower.X2, upper.X2, rows));
        for (int row = 0; row < rows; row++)
        {
            draft.Glue(4 * row * columns, 4 * (row * columns + columns - 1) + 1);
        }

        for (int column = 0; column < columns; column++)
        {
            draft.Glue(4 * column + 2, 4 * ((rows - 1) * columns + column) + 3);
        }

        return draft.Build();
    }

    /// <summary>A rectangular block whose four sides form one boundary.</summary>
    public static Mesh Block(GridLines x1, GridLines x2, string boundary) =>
        Block(x1, x2, boundary, boundary, boundary, boundary);

    /// <summary>
    /// A rectangular block, numbered row by row from the lower left. Sides with the same name form one boundary.
    /// </summary>
    public static Mesh Block(GridLines x1, GridLines x2, string left, string right, string bottom, string top)
    {
        ArgumentNullException.ThrowIfNull(x1);
        ArgumentNullException.ThrowIfNull(x2);
        ArgumentException.ThrowIfNullOrWhiteSpace(left);
        ArgumentException.ThrowIfNullOrWhiteSpace(right);
        ArgumentException.ThrowIfNullOrWhiteSpace(bottom);
        ArgumentException.ThrowIfNullOrWhiteSpace(top);
        string[][] names =
        [
            [left],
            [right],
            [bottom],
            [top],
        ];
        var draft = Grid(x1, x2);
        foreach (int face in draft.OpenFaces())
        {
            draft.Names[face] = names[face % 4];
        }

        return draft.Build();
    }

    /// <summary>
    /// One mesh from several, with the elements in the order given. Sides at which two of them touch become interior,
    /// and a boundary that has no side left disappears.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The meshes overlap, meet at a hanging node, or do not all hang together.
    /// </exception>
    public static Mesh Join(params IEnumerable<Mesh> meshes)
    {
        ArgumentNullException.ThrowIfNull(meshes);
        Mesh[] parts = [.. meshes];
        if (parts.Length == 0 || parts.Any(part => part is null))
        {
            throw new ArgumentException(
                "There must be at least one mesh to join, and none may be null.",
                nameof(meshes)
            );
        }

        var draft = MeshDraft.Of(parts, parts.Max(part => part.GeometryOrder));
        int[] owners = [.. parts.SelectMany((part, index) => Enumerable.Repeat(index, part.ElementCount))];
        int[] open = draft.OpenFaces();
        draft.Weld(open, open, default, (face, other) => owners[face / 4] != owners[other / 4]);
        var mesh = draft.BuildChecked();
        RequireContact(draft, owners, open);
        return mesh;
    }

    /// <summary>A mesh of straight quadrilaterals. Those that share two vertices are neighbours.</summary>
    /// <param name="vertices">The corners of the elements.</param>
    /// <param name="quadrilaterals">
    /// Indices into <paramref name="vertices"/>, around each element in either sense.
    /// </param>
    /// <param name="boundaryName">Names a side that has no neighbour, given its two ends.</param>
    /// <exception cref="ArgumentException">An element is inverted, a node hangs, or elements overlap.</exception>
    public static Mesh FromQuadrilaterals(
        IReadOnlyList<Point> vertices,
        IReadOnlyList<(int A, int B, int C, int D)> quadrilaterals,
        Func<Point, Point, string> boundaryName
    )
    {
        ArgumentNullException.ThrowIfNull(vertices);
        ArgumentNullException.ThrowIfNull(quadrilaterals);
        ArgumentNullException.ThrowIfNull(boundaryName);
        var remedies = new Remedies { Unnamed = $"Let {nameof(boundaryName)} return one." };
        var draft = new MeshDraft(quadrilaterals.Count, 1) { Remedies = remedies };
        long[] corners = [.. quadrilaterals.SelectMany(quad => new long[] { quad.A, quad.B, quad.D, quad.C })];
        for (int i = 0; i < corners.Length; i++)
        {
            draft.Nodes[i] =
                corners[i] >= 0 && corners[i] < vertices.Count
                    ? vertices[(int)corners[i]]
                    : throw new ArgumentException(
                        Invariant(
                            $"The element {i / 4} has the vertex {corners[i]}, but the vertices are numbered 0 to "
                        ) + Invariant($"{vertices.Count - 1}.")
                    );
        }

        _ = new Connectivity(draft, corners);
        foreach (int face in draft.OpenFaces())
        {
            string name = boundaryName(draft.Side(face).Start, draft.Side(face).End);
            draft.Names[face] = string.IsNullOrWhiteSpace(name) ? null : [name];
        }

        return draft.BuildChecked();
    }

    private static MeshDraft Grid(GridLines x1, GridLines x2)
    {
        var draft = new MeshDraft((long)x1.Cells * x2.Cells, 1);
        for (int element = 0; element < draft.ElementCount; element++)
        {
            var (row, column) = Math.DivRem(element, x1.Cells);
            for (int corner = 0; corner < 4; corner++)
            {
                draft.Nodes[4 * element + corner] = new(
                    x1.Positions[column + corner % 2],
                    x2.Positions[row + corner / 2]
                );
            }

            draft.GlueInGrid(element, column, row, x1.Cells);
        }

        return draft;
    }

    // A block that misses its neighbour by a little would otherwise become a separate domain behind two walls.
    private static void RequireContact(MeshDraft draft, int[] owners, int[] formerlyOpen)
    {
        var contacts = formerlyOpen
            .Where(face => draft.Partner(face) >= 0)
            .ToLookup(face => owners[face / 4], face => owners[draft.Partner(face) / 4]);
        HashSet<int> reached = [0];
        var pending = new Stack<int>(reached);
        while (pending.TryPop(out int part))
        {
            foreach (int next in contacts[part].Where(reached.Add))
            {
                pending.Push(next);
            }
        }

        int apart = Array.FindIndex(owners, owner => !reached.Contains(owner));
        if (apart >= 0)
        {
            throw new ArgumentException(
                Invariant(
                    $"No shared sides connect mesh {owners[apart]}, which starts near {draft.Shape(apart).Map(0, 0)}, "
                ) + "to mesh 0."
            );
        }
    }
}
