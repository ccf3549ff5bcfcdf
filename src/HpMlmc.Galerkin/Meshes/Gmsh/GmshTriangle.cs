namespace HpMlmc.Galerkin;

/// <summary>
/// The map of a Gmsh triangle of one order. A point is given by its three barycentric coordinates, and a node by
/// those times the order.
/// </summary>
internal sealed class GmshTriangle(int order)
{
    private readonly int[][] _nodes = [.. ListNodes(order)];
    private readonly LagrangeBasis _sideBasis = LagrangeBasis.Equispaced(order);

    public int NodeCount => _nodes.Length;

    /// <summary>
    /// Writes the quadrilateral between a corner, the middles of its two sides and the centre, at the tensor grid of
    /// <paramref name="targets"/>. It is a polynomial of the triangle's order in each direction, so nothing is lost.
    /// </summary>
    /// <param name="given">The nodes in Gmsh's order. Those inside may be missing.</param>
    /// <param name="corner">The corner, which becomes the first node. ξ runs towards the next corner.</param>
    /// <param name="targets">Reference coordinates.</param>
    /// <param name="result">Receives the points.</param>
    public void SampleThird(ReadOnlySpan<Point> given, int corner, ReadOnlySpan<double> targets, Span<Point> result)
    {
        Span<Point> nodes = stackalloc Point[NodeCount];
        given.CopyTo(nodes);
        for (int i = given.Length; i < NodeCount; i++)
        {
            nodes[i] = BlendSides(given, _nodes[i]);
        }

        Span<double> at = stackalloc double[3];
        for (int i = 0; i < result.Length; i++)
        {
            var (s, t) = ((targets[i % targets.Length] + 1) / 2, (targets[i / targets.Length] + 1) / 2);
            var (next, previous) = (s * (1 - t) / 2 + s * t / 3, t * (1 - s) / 2 + s * t / 3);
            (at[corner], at[(corner + 1) % 3], at[(corner + 2) % 3]) = (1 - next - previous, next, previous);
            result[i] = Map(nodes, at);
        }
    }

    // Gmsh lists the corners, then the inner nodes of each side going round, and then the ring inside in the same way.
    private static IEnumerable<int[]> ListNodes(int order)
    {
        for (int ring = 0, span = order; span >= 0; ring++, span -= 3)
        {
            for (int corner = 0; corner < (span == 0 ? 1 : 3); corner++)
            {
                yield return OnSide(ring, span, corner, 0);
            }

            for (int side = 0; side < 3; side++)
            {
                for (int step = 1; step < span; step++)
                {
                    yield return OnSide(ring, span, side, step);
                }
            }
        }

        static int[] OnSide(int ring, int span, int side, int step)
        {
            int[] node = [ring, ring, ring];
            node[side] += span - step;
            node[(side + 1) % 3] += step;
            return node;
        }
    }

    // Silvester's product form of the Lagrange polynomials.
    private Point Map(ReadOnlySpan<Point> nodes, ReadOnlySpan<double> at)
    {
        Point sum = default;
        for (int i = 0; i < nodes.Length; i++)
        {
            double weight = 1.0;
            for (int corner = 0; corner < 3; corner++)
            {
                for (int k = 0; k < _nodes[i][corner]; k++)
                {
                    weight *= (order * at[corner] - k) / (k + 1);
                }
            }

            sum = sum.Plus(nodes[i], weight);
        }

        return sum;
    }

    // The straight triangle, plus each side's bulge, which fades towards the other two (Szabó and Babuška).
    private Point BlendSides(ReadOnlySpan<Point> given, int[] node)
    {
        Span<double> weights = stackalloc double[order + 1];
        Point sum = default;
        for (int side = 0; side < 3; side++)
        {
            var (start, end) = (given[side], given[(side + 1) % 3]);
            var (from, to) = ((double)node[side] / order, (double)node[(side + 1) % 3] / order);
            double fade = 4 * from * to / (1 - (to - from) * (to - from));
            _sideBasis.Evaluate(to - from, weights);
            sum = sum.Plus(start, from);
            for (int step = 1; step < order; step++)
            {
                var onChord = start.Plus(end.Minus(start), (double)step / order);
                sum = sum.Plus(given[3 + side * (order - 1) + step - 1].Minus(onChord), fade * weights[step]);
            }
        }

        return sum;
    }
}
