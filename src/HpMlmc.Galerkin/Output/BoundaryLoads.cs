using HpMlmc.Galerkin.Layout;

namespace HpMlmc.Galerkin;

/// <summary>
/// The flux of momentum through the boundaries: its sum over each, and its value at the nodes of each side.
/// </summary>
internal sealed class BoundaryLoads(
    Discretization discretization,
    Force[] forces,
    Dictionary<ElementSide, Force[]> tractions
)
{
    public Force Total(int patch) => forces[patch];

    /// <summary>At the solver's own nodes, so that the points sum to <see cref="Total"/>.</summary>
    public WallPoint[] Along(string boundary) =>
        [
            .. BoundaryPath
                .Points(discretization.Unmoved.Geometry, boundary, element => discretization.Layout.Degree(element) + 1)
                .Select(point => At(point.Place, point.Weight)),
        ];

    public WallPoint At(BoundaryPlace place, double weight = 0)
    {
        int degree = discretization.Layout.Degree(place.Face.Element);
        Span<double> shares = stackalloc double[degree + 1];
        LagrangeBasis.Gauss(degree).Evaluate(place.Along, shares);
        Point traction = default;
        foreach (var (node, force) in tractions[place.Face].Index())
        {
            traction = traction.Plus(new(force.X1, force.X2), shares[node]);
        }

        var slope = discretization.Geometry.Slope(place.Face.Element, place.Face.Side, place.Along, degree);
        double length = double.Hypot(slope.X1, slope.X2);
        var tangent = default(Point).Plus(slope, place.Sense / length);
        var normal = new Point(tangent.X2, -tangent.X1);
        return new()
        {
            Position = place.On(discretization.Geometry).Position,
            Normal = normal,
            Length = weight * length,
            Pressure = traction.Dot(normal),
            Friction = traction.Dot(tangent),
        };
    }
}
