using HpMlmc.Galerkin;

namespace HpMlmc.Flow;

/// <summary>Carries a field to a mesh whose elements are rectangles in the coarse ones, a grid at a time.</summary>
internal sealed class NestedTransfer : IFieldTransfer
{
    private readonly NodeLayout _coarse;
    private readonly NodeLayout _fine;
    private readonly (int Parent, bool IsTurned, TensorInterpolation Interpolation)[] _children;

    public NestedTransfer(NodeLayout coarse, NodeLayout fine, Nesting[] nestings)
    {
        (_coarse, _fine) = (coarse, fine);

        // Elements that lie alike in their parents, up to rounding, share their matrices.
        Dictionary<(int, int, double, double, double, double), TensorInterpolation> known = [];
        _children = [.. nestings.Select(Child)];

        (int, bool, TensorInterpolation) Child(Nesting nesting, int element)
        {
            var (from, to) = (coarse.Degree(nesting.Parent), fine.Degree(element));
            var (xi, eta) = nesting.Centre;
            var (alongXi, alongEta) = (nesting.Axes.X1Xi + nesting.Axes.X1Eta, nesting.Axes.X2Xi + nesting.Axes.X2Eta);
            var key = (
                from,
                to,
                Math.Round(xi, 12),
                Math.Round(eta, 12),
                Math.Round(alongXi, 12),
                Math.Round(alongEta, 12)
            );
            if (!known.TryGetValue(key, out var interpolation))
            {
                double[] nodes = GaussLegendre.Nodes(to + 1);
                known[key] = interpolation = new(
                    LagrangeBasis.Gauss(from),
                    Array.ConvertAll(nodes, node => xi + alongXi * node),
                    Array.ConvertAll(nodes, node => eta + alongEta * node)
                );
            }

            return (nesting.Parent, nesting.Axes.X1Xi == 0, interpolation);
        }
    }

    public void Carry(ReadOnlySpan<double> coarse, Span<double> fine)
    {
        for (int element = 0; element < _children.Length; element++)
        {
            var (parent, isTurned, interpolation) = _children[element];
            int n = _fine.Degree(element) + 1;
            var values = fine[_fine.Of(element)];
            interpolation.Apply(coarse[_coarse.Of(parent)], values);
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
