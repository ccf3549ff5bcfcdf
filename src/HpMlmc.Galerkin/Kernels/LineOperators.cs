namespace HpMlmc.Galerkin.Kernels;

/// <summary>The one-dimensional operators of the method, on the Gauss nodes of a line through an element.</summary>
internal sealed class LineOperators
{
    public LineOperators(int degree)
    {
        int n = degree + 1;
        var basis = LagrangeBasis.Gauss(degree);
        var (derivative, ends) = (basis.DerivativeMatrix(), basis.InterpolationMatrix([-1, 1]));
        double[] weights = Weights = GaussLegendre.Weights(n);
        double[] lift = EndLift = [.. ends.Select((value, i) => value / weights[i % n])];
        Trace = new(2, 1, (end, j) => ends[end * n + j]);
        Mean = new(1, 1, (_, j) => weights[j] / 2);
        Lift = new(n, 1, (i, end) => lift[end * n + i]);
        WeakDerivative = new(n, -1, (i, j) => derivative[j * n + i] * weights[j] / weights[i]);
        LiftedDerivative = new(n, -1, (i, j) => j == 0 ? -lift[i] / 2
            : j == n + 1 ? lift[n + i] / 2
            : derivative[i * n + j - 1]);
        HighestMode = Mode(degree);
        SecondHighestMode = Mode(Math.Max(degree - 1, 0));
        Pairs = [.. Enumerable.Range(0, (n + 1) / 2).Select(i => new[] { i, n - 1 - i }.Distinct().ToArray())];

        EvenOddMatrix Mode(int k) =>
            new(1, k % 2 == 0 ? 1 : -1, (_, j) => weights[j] / 2 * Projection.Mode(k, basis.Nodes[j]));
    }

    public double[] Weights { get; }

    /// <summary>[end·n + i] = l_i(∓1)/w_i, the share of node i in a flux through that end.</summary>
    public double[] EndLift { get; }

    /// <summary>Nodal values to the values at the two ends.</summary>
    public EvenOddMatrix Trace { get; }

    public EvenOddMatrix Mean { get; }

    /// <summary>The fluxes in through the two ends to the rate of change at the nodes.</summary>
    public EvenOddMatrix Lift { get; }

    /// <summary>The fluxes at the nodes to the rate of change at the nodes: the volume term of the weak form.</summary>
    public EvenOddMatrix WeakDerivative { get; }

    /// <summary>
    /// BR1 in strong form. It takes the nodal values between the two jumps, each the outer trace less the inner.
    /// </summary>
    public EvenOddMatrix LiftedDerivative { get; }

    /// <summary>Nodal values to the root mean square of their Legendre mode of degree q, with a sign.</summary>
    public EvenOddMatrix HighestMode { get; }

    public EvenOddMatrix SecondHighestMode { get; }

    /// <summary>Mirrored nodes, whose results share their terms and are best finished together.</summary>
    public int[][] Pairs { get; }
}
