using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>The positions of a block's grid lines along one axis.</summary>
public sealed class GridLines
{
    private GridLines(double[] positions)
    {
        if (positions[0] > positions[^1])
        {
            Array.Reverse(positions);
        }

        for (int i = 1; i < positions.Length; i++)
        {
            if (!(positions[i] > positions[i - 1] && double.IsFinite(positions[i] - positions[i - 1])))
            {
                throw new ArgumentException(
                    Invariant($"Grid lines must be finite, distinct and in order, but {positions[i]} follows ")
                        + Invariant($"{positions[i - 1]}.")
                );
            }
        }

        Positions = Array.AsReadOnly(positions);
    }

    /// <summary>The positions, ascending. There is one more than there are cells.</summary>
    public IReadOnlyList<double> Positions { get; }

    internal int Cells => Positions.Count - 1;

    /// <summary>Lines at the given positions, ascending or descending.</summary>
    public static GridLines At(params IEnumerable<double> positions)
    {
        ArgumentNullException.ThrowIfNull(positions);
        double[] copy = [.. positions];
        return copy.Length >= 2
            ? new(copy)
            : throw new ArgumentException("A cell needs two grid lines.", nameof(positions));
    }

    /// <summary>Cells of equal size between two positions.</summary>
    public static GridLines Uniform(double from, double to, int cells)
    {
        RequireRange(from, to, cells);
        return new([.. Enumerable.Range(0, cells + 1).Select(i => double.Lerp(from, to, (double)i / cells))]);
    }

    /// <summary>Cells that grow or shrink by one constant ratio, chosen so that they fill the range.</summary>
    /// <param name="from">The end at which the first cell lies. It may be the upper end.</param>
    /// <param name="to">The other end.</param>
    /// <param name="cells">The number of cells.</param>
    /// <param name="firstSize">The size of the cell at <paramref name="from"/>.</param>
    public static GridLines Geometric(double from, double to, int cells, double firstSize)
    {
        RequireRange(from, to, cells);
        double share = firstSize / Math.Abs(to - from);
        if (cells == 1 ? !(Math.Abs(share - 1) < 1e-12) : !(share > 0 && share < 1))
        {
            throw new ArgumentException(
                Invariant(
                    $"{cells} cells cannot fill the range from {from} to {to} if the first has size {firstSize}."
                ),
                nameof(firstSize)
            );
        }

        double ratio = GrowthRatio(share, cells);
        double[] positions = new double[cells + 1];
        double filled = 0.0;
        for (int i = 0; i < cells; i++)
        {
            positions[i] = from + (to - from) * filled;
            filled = share + ratio * filled;
        }

        positions[cells] = to;
        return new(positions);
    }

    /// <summary>These lines, followed by lines that start where these end.</summary>
    public GridLines Then(GridLines next)
    {
        ArgumentNullException.ThrowIfNull(next);
        if (Math.Abs(next.Positions[0] - Positions[^1]) > 1e-9 * (Positions[^1] - Positions[^2]))
        {
            throw new ArgumentException(
                Invariant($"These grid lines end at {Positions[^1]}, but the next start at {next.Positions[0]}."),
                nameof(next)
            );
        }

        return new([.. Positions, .. next.Positions.Skip(1)]);
    }

    private static void RequireRange(double from, double to, int cells)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(cells, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(cells, Mesh.MaxElements);
        if (from == to || !double.IsFinite(to - from))
        {
            throw new ArgumentException(Invariant($"The range from {from} to {to} must be finite and not empty."));
        }
    }

    // Bisection on share·(1 + r + … + r^(cells-1)) = 1. The summed form stays accurate at r = 1.
    private static double GrowthRatio(double share, int cells)
    {
        var (low, high) = (0.0, Math.Pow(share, -1.0 / Math.Max(cells - 1, 1)));
        for (int step = 0; step < 80; step++)
        {
            var (ratio, filled) = ((low + high) / 2, 0.0);
            for (int i = 0; i < cells; i++)
            {
                filled = share + ratio * filled;
            }

            (low, high) = filled > 1 ? (low, ratio) : (ratio, high);
        }

        return low;
    }
}
