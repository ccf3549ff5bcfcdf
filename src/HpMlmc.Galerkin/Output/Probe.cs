namespace HpMlmc.Galerkin;

/// <summary>
/// The nodes and weights that give the state at a point. On a side or a corner it is the mean over the elements there.
/// </summary>
internal sealed class Probe
{
    private readonly List<(int Element, int Node, double Weight)> _terms = [];

    /// <exception cref="ArgumentException">The point lies outside the domain.</exception>
    public Probe(Discretization discretization, Point point)
    {
        var locations = point.IsFinite ? discretization.Mesh.Locate(point) : [];
        if (locations.Count == 0)
        {
            throw new ArgumentException($"The point {point} lies outside the domain.");
        }

        foreach (var (element, xi, eta) in locations)
        {
            var basis = LagrangeBasis.Gauss(discretization.Layout.Degree(element));
            double[] values = basis.InterpolationMatrix([xi, eta]);
            for (int node = 0; node < basis.Count * basis.Count; node++)
            {
                double weight = values[node % basis.Count] * values[basis.Count + node / basis.Count] / locations.Count;
                _terms.Add((element, node, weight));
            }
        }
    }

    public State Read<TStates>(TStates states, Func<TStates, int, int, State> atNode)
    {
        State sum = default;
        foreach (var (element, node, weight) in _terms)
        {
            sum += weight * atNode(states, element, node);
        }

        return sum;
    }
}
