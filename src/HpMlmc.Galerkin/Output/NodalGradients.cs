namespace HpMlmc.Galerkin;

/// <summary>
/// The gradients at every node as the viscous flux has them, which is with half the jump to each neighbour. A
/// <see cref="State"/> here only carries four numbers: v₁, v₂, T and ρ, or their derivatives.
/// </summary>
internal sealed class NodalGradients
{
    private readonly Discretization _grid;
    private readonly Gas _gas;
    private readonly State[] _states;
    private readonly State[] _byX1;
    private readonly State[] _byX2;

    public NodalGradients(Discretization grid, Gas gas, State[] states, BoundaryLoads loads)
    {
        (_grid, _gas, _states) = (grid, gas, states);
        (_byX1, _byX2) = (new State[states.Length], new State[states.Length]);
        State[][] traces =
        [
            .. Enumerable.Range(0, 4 * grid.Mesh.ElementCount).Select(face => Trace(face / 4, face % 4)),
        ];
        Dictionary<(int, int), double[][]> projections = [];
        State[] Jumps(int element, int side)
        {
            var (own, link) = (traces[4 * element + side], grid.Mesh.Link(element, side));
            var other = link.IsBoundary
                ? Array.ConvertAll(loads.On(new(element, side)), node => new State(
                    node.Outer[0],
                    node.Outer[1],
                    node.Outer[2],
                    node.Outer[3]
                ))
                : [.. traces[4 * link.Element + link.Side]];
            other.AsSpan(0, link.Reversed ? other.Length : 0).Reverse();
            if (!projections.TryGetValue((other.Length, own.Length), out double[][]? shares))
            {
                projections[(other.Length, own.Length)] = shares = Projection.Between(other.Length, own.Length);
            }

            return [.. own.Select((value, i) => StateInterpolation.Combine(shares[i], other) - value)];
        }

        for (int element = 0; element < grid.Mesh.ElementCount; element++)
        {
            Differentiate(element, [.. Enumerable.Range(0, 4).Select(side => Jumps(element, side))]);
        }
    }

    public ReadOnlySpan<State> ByX1(int element) => _byX1.AsSpan(_grid.Layout.Of(element));

    public ReadOnlySpan<State> ByX2(int element) => _byX2.AsSpan(_grid.Layout.Of(element));

    public Gradients At(MeshLocation at)
    {
        var basis = LagrangeBasis.Gauss(_grid.Layout.Degree(at.Element));
        return Gradients.Of(
            basis.Interpolate(ByX1(at.Element), at.Xi, at.Eta),
            basis.Interpolate(ByX2(at.Element), at.Xi, at.Eta)
        );
    }

    private State Lifted(State state) => new(state.Velocity1, state.Velocity2, _gas.Temperature(state), state.Density);

    private State[] Trace(int element, int side)
    {
        var basis = LagrangeBasis.Gauss(_grid.Layout.Degree(element));
        var (end, trace) = (new[] { side % 2 * 2 - 1.0 }, new State[basis.Count]);
        new TensorInterpolation(basis, side < 2 ? end : basis.Nodes, side < 2 ? basis.Nodes : end).Apply(
            _states.AsSpan(_grid.Layout.Of(element)),
            trace
        );
        return Array.ConvertAll(trace, Lifted);
    }

    private void Differentiate(int element, State[][] jumps)
    {
        var (degree, first) = (_grid.Layout.Degree(element), _grid.Layout.First(element));
        var (n, basis) = (degree + 1, LagrangeBasis.Gauss(degree));
        var (derivative, ends, weights) = (
            basis.DerivativeMatrix(),
            basis.InterpolationMatrix([-1, 1]),
            GaussLegendre.Weights(n)
        );
        var (values, maps) = (Array.ConvertAll(_states[_grid.Layout.Of(element)], Lifted), new Jacobian[n * n]);
        ShapeGrid.ForMetrics(_grid.Geometry, degree).Differentiate(_grid.Geometry.Shape(element), maps);
        State Along(int direction, int line, int place)
        {
            var sum =
                0.5
                / weights[place]
                * (ends[n + place] * jumps[2 * direction + 1][line] - ends[place] * jumps[2 * direction][line]);
            for (int k = 0; k < n; k++)
            {
                sum += derivative[place * n + k] * values[direction == 0 ? line * n + k : k * n + line];
            }

            return sum;
        }

        foreach (var (node, map) in maps.Index())
        {
            var (byXi, byEta) = (Along(0, node / n, node % n), Along(1, node % n, node / n));
            _byX1[first + node] = 1 / map.Determinant * (map.X2Eta * byXi - map.X2Xi * byEta);
            _byX2[first + node] = 1 / map.Determinant * (map.X1Xi * byEta - map.X1Eta * byXi);
        }
    }
}
