using System.Collections.Concurrent;
using HpMlmc.Galerkin;

namespace HpMlmc.Flow;

/// <summary>
/// A function of the state, in the norm of L2(D). It is held at 2q + 1 Gauss points per direction, which also
/// determine its square, so that its variance is carried to a finer level exactly. Results are at the solver's nodes.
/// </summary>
internal sealed class FieldQuantity(string name, FlowHierarchy hierarchy, Func<Gas, State, double> value)
    : IQuantityOfInterest<FlowSolution>
{
    private readonly ConcurrentDictionary<int, TensorInterpolation> _toHeld = new();
    private readonly ConcurrentDictionary<int, IFieldTransfer> _fromBelow = new();

    public string Name => name;

    public QuantitySpace GetSpace(int level) =>
        Space(new(hierarchy[level].Geometry, 2 * hierarchy[level].Degree + 1), []);

    public QuantitySpace GetOutputSpace(int level) => Space(hierarchy[level].NodeGrid, Cells(hierarchy[level]));

    public void Evaluate(int level, FlowSolution solution, Span<double> values)
    {
        int degree = solution.Discretization.Degree;
        var interpolation = _toHeld.GetOrAdd(degree, q => TensorInterpolation.Between(q, 2 * q));
        Span<State> states = stackalloc State[HeldPerElement(level)];
        for (int element = 0; element < solution.Discretization.Mesh.ElementCount; element++)
        {
            interpolation.Apply(solution.StatesOf(element), states);
            for (int i = 0; i < states.Length; i++)
            {
                values[element * states.Length + i] = value(solution.Gas, states[i]);
            }
        }
    }

    public void Prolong(int level, ReadOnlySpan<double> coarse, Span<double> fine) =>
        _fromBelow.GetOrAdd(level, Transfer).Carry(coarse, fine);

    public void ToOutput(int level, ReadOnlySpan<double> values, Span<double> output)
    {
        var (held, nodes) = (HeldPerElement(level), hierarchy[level].NodesPerElement);
        var interpolation = TensorInterpolation.Between(2 * hierarchy[level].Degree, hierarchy[level].Degree);
        for (int element = 0; element < hierarchy[level].Mesh.ElementCount; element++)
        {
            interpolation.Apply(values.Slice(element * held, held), output.Slice(element * nodes, nodes));
        }
    }

    private static QuantitySpace Space(PointGrid grid, double[] cells) =>
        QuantitySpace.Field(
            Array.ConvertAll(grid.Points, point => point.X1),
            Array.ConvertAll(grid.Points, point => point.X2),
            grid.Weights,
            cells
        );

    // A node's cell is as wide as its weight, so the cells tile the element.
    private static double[] Cells(Discretization discretization)
    {
        int n = discretization.Degree + 1;
        double[] weights = GaussLegendre.Weights(n);
        double[] edges = [.. Enumerable.Range(0, n + 1).Select(i => weights.Take(i).Sum() - 1)];
        var corners = new Point[edges.Length * edges.Length];
        List<double> cells = [];
        for (int element = 0; element < discretization.Mesh.ElementCount; element++)
        {
            discretization.Geometry.Shape(element).Sample(edges, edges, corners);
            for (int node = 0; node < n * n; node++)
            {
                int first = node + node / n;
                foreach (int corner in (ReadOnlySpan<int>)[first, first + 1, first + n + 2, first + n + 1])
                {
                    cells.AddRange(corners[corner].X1, corners[corner].X2);
                }
            }
        }

        return [.. cells];
    }

    private int HeldPerElement(int level) => (2 * hierarchy[level].Degree + 1) * (2 * hierarchy[level].Degree + 1);

    private IFieldTransfer Transfer(int level)
    {
        var (coarse, fine) = (hierarchy[level - 1], hierarchy[level]);
        string refusal = $"The field '{name}' cannot be carried from level {level - 1} to level {level}";
        if (fine.Degree < coarse.Degree)
        {
            throw new ArgumentException($"{refusal}: the degree falls from {coarse.Degree} to {fine.Degree}.");
        }

        return MeshNesting.Find(coarse.Mesh, fine.Mesh) is { } nestings
            ? new NestedTransfer(2 * coarse.Degree, 2 * fine.Degree, nestings)
            : new PointTransfer(coarse.Geometry, 2 * coarse.Degree, fine.Geometry, 2 * fine.Degree, refusal);
    }
}
