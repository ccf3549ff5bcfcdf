namespace HpMlmc.Galerkin;

/// <summary>
/// One element's polynomial map from [-1, 1]², given by its values at the nodes of a basis, first index fastest.
/// </summary>
internal readonly ref struct ElementShape(LagrangeBasis basis, ReadOnlySpan<Point> nodes)
{
    private readonly ReadOnlySpan<Point> _nodes = nodes;

    public ReadOnlySpan<Point> Nodes => _nodes;

    /// <summary>The longer diagonal.</summary>
    public double Diameter =>
        Math.Max(_nodes[0].DistanceTo(_nodes[^1]), _nodes[basis.Count - 1].DistanceTo(_nodes[^basis.Count]));

    /// <summary>A distance that rounding alone can explain.</summary>
    public double Rounding => 2e-15 * (_nodes[0].Magnitude + Diameter);

    public Point Map(double xi, double eta)
    {
        Span<double> alongXi = stackalloc double[basis.Count];
        Span<double> alongEta = stackalloc double[basis.Count];
        basis.Evaluate(xi, alongXi);
        basis.Evaluate(eta, alongEta);
        return Combine(alongXi, alongEta, default);
    }

    public Jacobian Jacobian(double xi, double eta)
    {
        Span<double> alongXi = stackalloc double[basis.Count];
        Span<double> alongEta = stackalloc double[basis.Count];
        basis.Differentiate(xi, alongXi);
        basis.Evaluate(eta, alongEta);
        var byXi = Combine(alongXi, alongEta, _nodes[0]);
        basis.Evaluate(xi, alongXi);
        basis.Differentiate(eta, alongEta);
        var byEta = Combine(alongXi, alongEta, _nodes[0]);
        return new(byXi.X1, byEta.X1, byXi.X2, byEta.X2);
    }

    /// <summary>Whether this is a parallelogram with evenly spread nodes, up to rounding.</summary>
    public bool IsAffine()
    {
        int count = basis.Count;
        var (alongXi, alongEta) = (_nodes[count - 1].Minus(_nodes[0]), _nodes[^count].Minus(_nodes[0]));
        double tolerance = Rounding;
        for (int node = 0; node < _nodes.Length; node++)
        {
            var expected = _nodes[0]
                .Plus(alongXi, (basis.Nodes[node % count] + 1) / 2)
                .Plus(alongEta, (basis.Nodes[node / count] + 1) / 2);
            if (expected.Minus(_nodes[node]).Magnitude > tolerance)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Writes the map at the tensor grid of the two lists of reference coordinates.</summary>
    public void Sample(ReadOnlySpan<double> xi, ReadOnlySpan<double> eta, Span<Point> points)
    {
        for (int j = 0; j < eta.Length; j++)
        {
            for (int i = 0; i < xi.Length; i++)
            {
                points[j * xi.Length + i] = Map(xi[i], eta[j]);
            }
        }
    }

    /// <summary>
    /// The reference coordinates of a point, or null if it lies outside the element by more than rounding.
    /// </summary>
    public (double Xi, double Eta)? Invert(Point point)
    {
        if (Invert(point, 0, 0) is { } found)
        {
            return found;
        }

        // From the centre of a strongly bent element Newton's method can stall on a side.
        int nearest = 0;
        for (int node = 1; node < _nodes.Length; node++)
        {
            nearest = _nodes[node].DistanceTo(point) < _nodes[nearest].DistanceTo(point) ? node : nearest;
        }

        return Invert(point, basis.Nodes[nearest % basis.Count], basis.Nodes[nearest / basis.Count]);
    }

    private (double Xi, double Eta)? Invert(Point point, double xi, double eta)
    {
        for (int iteration = 0; iteration < 40; iteration++)
        {
            var step = Jacobian(xi, eta).Solve(point.Minus(Map(xi, eta)));
            var (nextXi, nextEta) = (Math.Clamp(xi + step.Xi, -1, 1), Math.Clamp(eta + step.Eta, -1, 1));
            double change = Math.Abs(nextXi - xi) + Math.Abs(nextEta - eta);
            (xi, eta) = (nextXi, nextEta);
            if (change < 1e-11)
            {
                break;
            }
        }

        return Map(xi, eta).DistanceTo(point) <= 1e-10 * Diameter + 10 * Rounding ? (xi, eta) : null;
    }

    // Derivatives subtract an origin inside the element, so that they keep their digits far from the true origin.
    private Point Combine(ReadOnlySpan<double> alongXi, ReadOnlySpan<double> alongEta, Point origin)
    {
        Point sum = default;
        for (int j = 0; j < alongEta.Length; j++)
        {
            Point row = default;
            for (int i = 0; i < alongXi.Length; i++)
            {
                row = row.Plus(_nodes[j * alongXi.Length + i].Minus(origin), alongXi[i]);
            }

            sum = sum.Plus(row, alongEta[j]);
        }

        return sum;
    }
}
