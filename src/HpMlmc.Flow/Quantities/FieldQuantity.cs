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
    private readonly ConcurrentDictionary<int, NodeLayout> _held = new();
    private readonly ConcurrentDictionary<int, IFieldTransfer> _fromBelow = new();

    public string Name => name;

    public QuantitySpace GetSpace(int level) => FieldSpaces.Of(hierarchy[level].Geometry, Held(level), hasCells: false);

    public QuantitySpace GetOutputSpace(int level) =>
        FieldSpaces.Of(hierarchy[level].Geometry, hierarchy[level].Layout, hasCells: true);

    public void Evaluate(int level, FlowSolution solution, Span<double> values)
    {
        var held = Held(level);
        Span<State> states = stackalloc State[NodeLayout.Size(held.Highest)];
        for (int element = 0; element < held.Elements; element++)
        {
            TensorInterpolation
                .Between(solution.Discretization.Layout.Degree(element), held.Degree(element))
                .Apply(solution.StatesOf(element), states);
            var own = values[held.Of(element)];
            for (int i = 0; i < own.Length; i++)
            {
                own[i] = value(solution.Gas, states[i]);
            }
        }
    }

    public void Prolong(int level, ReadOnlySpan<double> coarse, Span<double> fine) =>
        _fromBelow.GetOrAdd(level, Transfer).Carry(coarse, fine);

    public void ToOutput(int level, ReadOnlySpan<double> values, Span<double> output) =>
        Held(level).Interpolate(values, hierarchy[level].Layout, output);

    private NodeLayout Held(int level) =>
        _held.GetOrAdd(level, key => hierarchy[key].Layout.With(degree => 2 * degree));

    private IFieldTransfer Transfer(int level)
    {
        var (coarse, fine) = (hierarchy[level - 1], hierarchy[level]);
        string refusal = $"The field '{name}' cannot be carried from level {level - 1} to level {level}";
        if (fine.Degree < coarse.Degree)
        {
            throw new ArgumentException($"{refusal}: the degree falls from {coarse.Degree} to {fine.Degree}.");
        }

        return MeshNesting.Find(coarse.Mesh, fine.Mesh) is { } nestings
            ? new NestedTransfer(Held(level - 1), Held(level), nestings)
            : new PointTransfer(coarse.Geometry, Held(level - 1), fine.Geometry, Held(level), refusal);
    }
}
