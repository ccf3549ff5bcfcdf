using System.Collections.Concurrent;
using HpMlmc.Galerkin;

namespace HpMlmc.Flow;

/// <summary>
/// A function of the state, or of it and its gradients, in the norm of L2(D). It is held at 2q + 1 Gauss points per
/// direction, which also determine its square, so that its variance is carried to a finer level exactly. Results are at
/// the solver's nodes.
/// </summary>
internal sealed class FieldQuantity(
    string name,
    FlowHierarchy hierarchy,
    Func<Gas, State, double>? ofState,
    Func<Gas, State, Gradients, double>? ofGradients
) : IQuantityOfInterest<FlowSolution>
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
        int most = NodeLayout.Size(held.Highest);
        Span<State> states = stackalloc State[most],
            byX1 = stackalloc State[most],
            byX2 = stackalloc State[most];
        for (int element = 0; element < held.Elements; element++)
        {
            var interpolation = TensorInterpolation.Between(
                solution.Discretization.Layout.Degree(element),
                held.Degree(element)
            );
            interpolation.Apply(solution.StatesOf(element), states);
            if (ofGradients is not null)
            {
                interpolation.Apply(solution.NodalGradients.ByX1(element), byX1);
                interpolation.Apply(solution.NodalGradients.ByX2(element), byX2);
            }

            var own = values[held.Of(element)];
            for (int i = 0; i < own.Length; i++)
            {
                own[i] = ofState?.Invoke(solution.Gas, states[i])
                    ?? ofGradients!(solution.Gas, states[i], Gradients.Of(byX1[i], byX2[i]));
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
