using HpMlmc.Galerkin;

namespace HpMlmc.Flow;

/// <summary>Carries a field to a mesh whose elements are rectangles in the coarse ones, a grid at a time.</summary>
internal sealed class NestedTransfer : IFieldTransfer
{
    private readonly int _coarseSize;
    private readonly int _fineCount;
    private readonly (int Parent, bool IsTurned, TensorInterpolation Interpolation)[] _children;

    public NestedTransfer(int coarseDegree, int fineDegree, Nesting[] nestings)
    {
        (_coarseSize, _fineCount) = ((coarseDegree + 1) * (coarseDegree + 1), fineDegree + 1);

        // Elements that lie alike in their parents, up to rounding, share their matrices.
        Dictionary<(double, double, double, double), TensorInterpolation> known = [];
        double[] nodes = GaussLegendre.Nodes(_fineCount);
        _children = Array.ConvertAll(nestings, nesting =>
        {
            var (xi, eta) = nesting.Centre;
            var (alongXi, alongEta) = (nesting.Axes.X1Xi + nesting.Axes.X1Eta, nesting.Axes.X2Xi + nesting.Axes.X2Eta);
            var key = (Math.Round(xi, 12), Math.Round(eta, 12), Math.Round(alongXi, 12), Math.Round(alongEta, 12));
            if (!known.TryGetValue(key, out var interpolation))
            {
                known[key] = interpolation = new(
                    LagrangeBasis.Gauss(coarseDegree),
                    Array.ConvertAll(nodes, node => xi + alongXi * node),
                    Array.ConvertAll(nodes, node => eta + alongEta * node)
                );
            }

            return (nesting.Parent, nesting.Axes.X1Xi == 0, interpolation);
        });
    }

    public void Carry(ReadOnlySpan<double> coarse, Span<double> fine)
    {
        int n = _fineCount;
        for (int element = 0; element < _children.Length; element++)
        {
            var (parent, isTurned, interpolation) = _children[element];
            var values = fine.Slice(element * n * n, n * n);
            interpolation.Apply(coarse.Slice(parent * _coarseSize, _coarseSize), values);
            for (int j = 0; isTurned && j < n; j++)
            {
                for (int i = 0; i < j; i++)
                {
                    (values[j * n + i], values[i * n + j]) = (values[i * n + j], values[j * n + i]);
                }
            }
        }
    }
}
