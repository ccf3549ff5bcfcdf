using System.Numerics;
using System.Runtime.InteropServices;

namespace HpMlmc.Statistics;

/// <summary>Bumps about some centres, which follow a kink or a step that a polynomial cannot.</summary>
/// <remarks>
/// With s the distance, a bump is 1/(1 + s), or the smoother (1 + 2s)/(1 + s)². These are Matérn's kernels of order 1/2
/// and 3/2, mixed over all lengths. They take no exponential, so their bits are the same on every processor.
/// </remarks>
internal sealed class Kernel
{
    // Values may miss the bumps by this share of their variance, which keeps the equations well posed.
    private const double RoughNugget = 1e-4;
    private const double SmoothNugget = 1e-7;

    private readonly double[][] _axes;
    private readonly double[][] _centres;
    private readonly bool _isSmooth;

    /// <param name="axes">The directions along which distance counts, each over its length scale.</param>
    /// <param name="centres">The centres' scores.</param>
    /// <param name="isSmooth">Whether the bumps have no peak.</param>
    public Kernel(double[][] axes, double[][] centres, bool isSmooth)
    {
        (_axes, _isSmooth, Count) = (axes, isSmooth, centres.Length);
        _centres = [.. axes.Select(axis => Padded([.. centres.Select(centre => OrderedSum.Dot(axis, centre))]))];
    }

    public int Count { get; }

    /// <summary>Every bump at a point.</summary>
    public double[] At(double[] scores)
    {
        double[] bumps = new double[_centres[0].Length];
        Fill(scores, bumps);
        return bumps;
    }

    /// <summary>The sum of the bumps with some heights, at each of some points.</summary>
    public double[] Sum(double[] heights, double[][] points)
    {
        double[] bumps = new double[_centres[0].Length];
        return Array.ConvertAll(points, point =>
        {
            Fill(point, bumps);
            return OrderedSum.Dot(heights, bumps);
        });
    }

    /// <summary>
    /// Gives a way to find the heights that meet any values at some centres. The other heights are 0.
    /// </summary>
    /// <param name="bumps">Every bump at each centre.</param>
    /// <param name="used">The centres to use.</param>
    public Func<Func<int, double>, double[]> Interpolation(double[][] bumps, int[] used)
    {
        // This is Cholesky's factor, row by row.
        double[][] rows = new double[used.Length][];
        double nugget = _isSmooth ? SmoothNugget : RoughNugget;
        for (int i = 0; i < used.Length; i++)
        {
            double[] row = rows[i] = new double[i + 1];
            for (int j = 0; j < i; j++)
            {
                row[j] = (bumps[used[i]][used[j]] - OrderedSum.Dot(row.AsSpan(0, j), rows[j])) / rows[j][j];
            }

            row[i] = Math.Sqrt(Math.Max(nugget, 1 + nugget - OrderedSum.Dot(row.AsSpan(0, i), row)));
        }

        return value =>
        {
            (double[] solution, double[] heights) = (new double[used.Length], new double[Count]);
            for (int i = 0; i < used.Length; i++)
            {
                solution[i] = (value(used[i]) - OrderedSum.Dot(solution.AsSpan(0, i), rows[i])) / rows[i][i];
            }

            for (int i = used.Length - 1; i >= 0; i--)
            {
                heights[used[i]] = solution[i] / rows[i][i];
                var rest = solution.AsSpan(0, i);
                System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(
                    rows[i].AsSpan(0, i),
                    -heights[used[i]],
                    rest,
                    rest
                );
            }

            return heights;
        };
    }

    private static double[] Padded(double[] values) =>
        [
            .. values,
            .. new double[(Vector<double>.Count - (values.Length % Vector<double>.Count)) % Vector<double>.Count],
        ];

    private void Fill(double[] scores, double[] values)
    {
        var bumps = MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());
        bumps.Clear();
        for (int axis = 0; axis < _axes.Length; axis++)
        {
            var place = new Vector<double>(OrderedSum.Dot(_axes[axis], scores));
            var centres = MemoryMarshal.Cast<double, Vector<double>>(_centres[axis].AsSpan());
            for (int i = 0; i < bumps.Length; i++)
            {
                bumps[i] += (centres[i] - place) * (centres[i] - place);
            }
        }

        foreach (ref var bump in bumps)
        {
            var rough = Vector<double>.One / (Vector<double>.One + Vector.SquareRoot(bump));
            bump = _isSmooth ? rough * (new Vector<double>(2) - rough) : rough;
        }
    }
}
