using System.Collections.Concurrent;
using HpMlmc.Galerkin;

namespace HpMlmc.Flow;

/// <summary>
/// A function of the state, in the norm of L2(D). It is held at 2q + 1 Gauss points per direction, from which its square, and so
/// its variance, also crosses levels exactly. It is given at the solver's nodes.
/// </summary>
internal sealed class FieldQuantity(string name, FlowHierarchy hierarchy, Func<Gas, State, double> value) : IQuantityOfInterest<FlowSolution>
{
    private readonly ConcurrentDictionary<int, TensorInterpolation> _toHeld = new();
    private readonly ConcurrentDictionary<int, (int Parent, bool IsTurned, TensorInterpolation Interpolation)[]> _fromBelow = new();

    public string Name => name;

    public QuantitySpace GetSpace(int level) => Space(new(hierarchy[level].Geometry, 2 * hierarchy[level].Degree + 1), []);

    public QuantitySpace GetOutputSpace(int level) => Space(hierarchy[level].NodeGrid, Cells(hierarchy[level]));

    public void Evaluate(int level, FlowSolution solution, Span<double> values)
    {
        var degree = solution.Discretization.Degree;
        var interpolation = _toHeld.GetOrAdd(degree, q => TensorInterpolation.Between(q, 2 * q));
        Span<State> states = stackalloc State[HeldPerElement(level)];
        for (var element = 0; element < solution.Discretization.Mesh.ElementCount; element++)
        {
            interpolation.Apply(solution.StatesOf(element), states);
            for (var i = 0; i < states.Length; i++)
            {
                values[element * states.Length + i] = value(solution.Gas, states[i]);
            }
        }
    }

    public void Prolong(int level, ReadOnlySpan<double> coarse, Span<double> fine)
    {
        var (coarseSize, fineSize) = (HeldPerElement(level - 1), HeldPerElement(level));
        var n = 2 * hierarchy[level].Degree + 1;
        var children = _fromBelow.GetOrAdd(level, Nest);
        for (var element = 0; element < children.Length; element++)
        {
            var (parent, isTurned, interpolation) = children[element];
            var values = fine.Slice(element * fineSize, fineSize);
            interpolation.Apply(coarse.Slice(parent * coarseSize, coarseSize), values);
            for (var j = 0; isTurned && j < n; j++)
            {
                for (var i = 0; i < j; i++)
                {
                    (values[j * n + i], values[i * n + j]) = (values[i * n + j], values[j * n + i]);
                }
            }
        }
    }

    public void ToOutput(int level, ReadOnlySpan<double> values, Span<double> output)
    {
        var (held, nodes) = (HeldPerElement(level), hierarchy[level].NodesPerElement);
        var interpolation = TensorInterpolation.Between(2 * hierarchy[level].Degree, hierarchy[level].Degree);
        for (var element = 0; element < hierarchy[level].Mesh.ElementCount; element++)
        {
            interpolation.Apply(values.Slice(element * held, held), output.Slice(element * nodes, nodes));
        }
    }

    private static QuantitySpace Space(PointGrid grid, double[] cells) =>
        QuantitySpace.Field(Array.ConvertAll(grid.Points, point => point.X1), Array.ConvertAll(grid.Points, point => point.X2), grid.Weights, cells);

    // A node's cell is as wide as its weight, so the cells tile the element.
    private static double[] Cells(Discretization discretization)
    {
        var n = discretization.Degree + 1;
        var weights = GaussLegendre.Weights(n);
        double[] edges = [.. Enumerable.Range(0, n + 1).Select(i => weights.Take(i).Sum() - 1)];
        var corners = new Point[edges.Length * edges.Length];
        List<double> cells = [];
        for (var element = 0; element < discretization.Mesh.ElementCount; element++)
        {
            discretization.Geometry.Shape(element).Sample(edges, edges, corners);
            for (var node = 0; node < n * n; node++)
            {
                var first = node + node / n;
                foreach (var corner in (ReadOnlySpan<int>)[first, first + 1, first + n + 2, first + n + 1])
                {
                    cells.AddRange(corners[corner].X1, corners[corner].X2);
                }
            }
        }

        return [.. cells];
    }

    private int HeldPerElement(int level) => (2 * hierarchy[level].Degree + 1) * (2 * hierarchy[level].Degree + 1);

    private (int, bool, TensorInterpolation)[] Nest(int level)
    {
        var (coarse, fine) = (hierarchy[level - 1], hierarchy[level]);
        var refusal = $"The field '{name}' cannot be carried from level {level - 1} to level {level}";
        if (fine.Degree < coarse.Degree)
        {
            throw new ArgumentException($"{refusal}: the degree falls from {coarse.Degree} to {fine.Degree}.");
        }

        if (!MeshNesting.TryFind(coarse.Mesh, fine.Mesh, out var nestings, out var reason))
        {
            throw new ArgumentException($"{refusal}, since the meshes are not nested: {reason}. Refine one mesh, or estimate probes or integrals.");
        }

        // Elements that lie alike in their parents, up to rounding, share their matrices.
        Dictionary<(double, double, double, double), TensorInterpolation> known = [];
        var nodes = GaussLegendre.Nodes(2 * fine.Degree + 1);
        return Array.ConvertAll(nestings, nesting =>
        {
            var (xi, eta) = nesting.Centre;
            var (alongXi, alongEta) = (nesting.Axes.X1Xi + nesting.Axes.X1Eta, nesting.Axes.X2Xi + nesting.Axes.X2Eta);
            var key = (Math.Round(xi, 12), Math.Round(eta, 12), Math.Round(alongXi, 12), Math.Round(alongEta, 12));
            if (!known.TryGetValue(key, out var interpolation))
            {
                known[key] = interpolation = new(
                    LagrangeBasis.Gauss(2 * coarse.Degree),
                    Array.ConvertAll(nodes, node => xi + alongXi * node),
                    Array.ConvertAll(nodes, node => eta + alongEta * node));
            }

            return (nesting.Parent, nesting.Axes.X1Xi == 0, interpolation);
        });
    }
}
