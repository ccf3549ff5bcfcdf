namespace HpMlmc.Galerkin;

/// <summary>The Gauss points of every element, first index fastest, with their quadrature weights.</summary>
internal sealed class PointGrid
{
    public PointGrid(Mesh mesh, NodeLayout layout)
    {
        (Points, Weights) = (new Point[layout.Count], new double[layout.Count]);
        var jacobians = new Jacobian[NodeLayout.Size(layout.Highest)];
        var rules = layout
            .Degrees.Distinct()
            .ToDictionary(
                degree => degree,
                degree =>
                    (
                        ShapeGrid.For(mesh, LagrangeBasis.Gauss(degree)),
                        ShapeGrid.ForMetrics(mesh, degree),
                        GaussLegendre.Weights(degree + 1)
                    )
            );
        for (int element = 0; element < mesh.ElementCount; element++)
        {
            var (grid, metrics, weights) = rules[layout.Degree(element)];
            var (first, size) = (layout.First(element), weights.Length * weights.Length);
            var shape = mesh.Shape(element);
            grid.Map(shape, Points.AsSpan(first, size));
            metrics.Differentiate(shape, jacobians.AsSpan(0, size));
            double? uniform = shape.IsAffine() ? shape.Jacobian(0, 0).Determinant : null;
            for (int node = 0; node < size; node++)
            {
                var (j, i) = Math.DivRem(node, weights.Length);
                Weights[first + node] = weights[i] * weights[j] * (uniform ?? jacobians[node].Determinant);
            }
        }
    }

    public Point[] Points { get; }

    public double[] Weights { get; }
}
