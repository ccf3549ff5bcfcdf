namespace HpMlmc.Galerkin;

/// <summary>
/// Projects a state that may jump onto each element's polynomials. A cell of the element is split for as long as the
/// state at its corners is not what its Gauss points foretell.
/// </summary>
internal sealed class InitialProjection(Discretization discretization, Func<Point, State> stateAt)
{
    // A cell that a jump cuts ends as 1/128 of the element's width.
    private const int MostSplits = 7;

    // A layer can hide between the points of a cell. After so many splits they are under 1/10 of the element apart.
    private const int FewestSplits = 2;

    // A cell has so many more points in each direction than the element has.
    private const int FurtherPoints = 2;

    // A smaller share of the state is no jump.
    private const double Smooth = 1e-4;

    // The corners are read just inside, since a jump on the side of a cell is none within it.
    private static readonly double[] Ends = [-1 + 1e-9, 1 - 1e-9];

    public State[] States()
    {
        var states = new State[discretization.Layout.Count];
        for (int element = 0; element < discretization.Mesh.ElementCount; element++)
        {
            Add(element, centre: default, splits: 0, states.AsSpan(discretization.Layout.Of(element)));
        }

        return states;
    }

    private void Add(int element, Point centre, int splits, Span<State> sums)
    {
        var (degree, half) = (discretization.Layout.Degree(element), Math.ScaleB(1, -splits));
        var rule = LagrangeBasis.Gauss(degree + FurtherPoints);
        double[] Placed(ReadOnlySpan<double> places, double middle) =>
            Array.ConvertAll(places.ToArray(), place => middle + half * place);
        State[] Read(ReadOnlySpan<double> places)
        {
            var points = new Point[places.Length * places.Length];
            discretization.Geometry.Shape(element).Sample(Placed(places, centre.X1), Placed(places, centre.X2), points);
            return Array.ConvertAll(points, point => stateAt(point));
        }

        State[] inner = Read(rule.Nodes),
            foretold = new State[4];
        new TensorInterpolation(rule, Ends, Ends).Apply(inner, foretold);
        if (splits < FewestSplits || (splits < MostSplits && Read(Ends).Zip(foretold, Differ).Contains(true)))
        {
            for (int corner = 0; corner < 4; corner++)
            {
                Add(element, centre.Plus(new(corner % 2 - 0.5, corner / 2 - 0.5), half), splits + 1, sums);
            }

            return;
        }

        // [point][node]: a point's share in the value at a node.
        var (n, own, weights) = (degree + 1, GaussLegendre.Weights(degree + 1), GaussLegendre.Weights(rule.Count));
        double[] Shares(double middle) =>
            [
                .. LagrangeBasis
                    .Gauss(degree)
                    .InterpolationMatrix(Placed(rule.Nodes, middle))
                    .Select((value, i) => value * half * weights[i / n] / own[i % n]),
            ];
        var (alongXi, alongEta) = (Shares(centre.X1), Shares(centre.X2));
        for (int row = 0; row < rule.Count; row++)
        {
            for (int i = 0; i < n; i++)
            {
                State sum = default;
                for (int column = 0; column < rule.Count; column++)
                {
                    sum += alongXi[column * n + i] * inner[row * rule.Count + column];
                }

                for (int j = 0; j < n; j++)
                {
                    sums[j * n + i] += alongEta[row * n + j] * sum;
                }
            }
        }
    }

    private static bool Differ(State read, State foretold) =>
        foretold - read is var miss
        && (
            Math.Abs(miss.Density) > Smooth * read.Density
            || Math.Abs(miss.Energy) > Smooth * read.Energy
            || double.Hypot(miss.Momentum1, miss.Momentum2) > Smooth * Math.Sqrt(read.Density * read.Energy)
        );
}
