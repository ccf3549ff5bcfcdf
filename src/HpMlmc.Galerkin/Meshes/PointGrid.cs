namespace HpMlmc.Galerkin;

/// <summary>The Gauss points of every element, first index fastest, with their quadrature weights.</summary>
internal sealed class PointGrid
{
    public PointGrid(Mesh mesh, int perDirection)
    {
        var (grid, weights) = (
            ShapeGrid.For(mesh, LagrangeBasis.Gauss(perDirection - 1)),
            GaussLegendre.Weights(perDirection)
        );
        int size = perDirection * perDirection;
        var jacobians = new Jacobian[size];
        (Points, Weights) = (new Point[mesh.ElementCount * size], new double[mesh.ElementCount * size]);
        for (int element = 0; element < mesh.ElementCount; element++)
        {
            var shape = mesh.Shape(element);
            grid.Map(shape, Points.AsSpan(element * size, size));
            grid.Differentiate(shape, jacobians);
            double? uniform = shape.IsAffine() ? shape.Jacobian(0, 0).Determinant : null;
            for (int node = 0; node < size; node++)
            {
                var (j, i) = Math.DivRem(node, perDirection);
                Weights[element * size + node] = weights[i] * weights[j] * (uniform ?? jacobians[node].Determinant);
            }
        }
    }

    public Point[] Points { get; }

    public double[] Weights { get; }
}
