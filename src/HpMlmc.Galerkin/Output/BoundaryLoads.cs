using HpMlmc.Galerkin.Layout;
using HpMlmc.Galerkin.Stepping;

namespace HpMlmc.Galerkin;

/// <summary>
/// What passes the boundaries: the force on each, and what was found at the nodes of each side.
/// </summary>
internal sealed class BoundaryLoads(
    Discretization discretization,
    Force[] forces,
    Dictionary<ElementSide, BoundaryNode[]> nodes
)
{
    public Force Total(int patch) => forces[patch];

    public BoundaryNode[] On(ElementSide face) => nodes[face];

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
        (Point traction, double heat) = (default, 0);
        foreach (var (index, node) in nodes[place.Face].Index())
        {
            traction = traction.Plus(new(node.Traction.X1, node.Traction.X2), shares[index]);
            heat += shares[index] * node.Heat;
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
            HeatFlux = -heat,
        };
    }
}
