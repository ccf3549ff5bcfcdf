using System.Collections.Concurrent;
using HpMlmc.Galerkin;

namespace HpMlmc.Flow;

/// <summary>
/// A function along a wall, in the norm of L2 over its undeformed length. All levels are read at the same points, which
/// are laid on the wall of level 0, so their meshes need not be nested.
/// </summary>
internal sealed class WallCurve
{
    // Enough for a polynomial of degree 7, or for a side that later levels split twice at a lower degree.
    private const int PointsPerSide = 8;

    // The search for the nearest point starts within a tenth of a side, so a few steps along the tangent find it.
    private const int ProjectionSteps = 4;

    private readonly string _boundary;
    private readonly (Point Position, Point Direction)[] _points;
    private readonly ConcurrentDictionary<Discretization, BoundaryPlace[]> _places = new();

    public WallCurve(FlowHierarchy hierarchy, string boundary, Func<Point, double>? coordinate)
    {
        _boundary = boundary;
        var mesh = hierarchy[0].Geometry;
        mesh = mesh.IsThinWall(boundary) ? mesh.CutAlong(boundary) : mesh;
        List<(double Coordinate, double Length, Point Position, Point Direction)> points = [];
        double walked = 0.0;
        foreach (var (_, weight, position, direction) in Walk(mesh))
        {
            double length = weight * Math.Sqrt(direction.Dot(direction));
            points.Add((coordinate?.Invoke(position) ?? walked + length / 2, length, position, direction));
            walked += length;
        }

        points = [.. points.OrderBy(point => point.Coordinate)];
        _points = [.. points.Select(point => (point.Position, point.Direction))];
        Space = QuantitySpace.Curve(
            coordinate is null ? "distance along the wall" : "position on the wall",
            [.. points.Select(point => point.Coordinate)],
            [.. points.Select(point => point.Length)]
        );
    }

    public QuantitySpace Space { get; }

    public IEnumerable<WallPoint> Read(FlowSolution solution) =>
        _places
            .GetOrAdd(solution.Discretization.Unmoved, level => FindPlaces(level.Geometry))
            .Select(place => solution.Loads.At(place));

    private IEnumerable<(BoundaryPlace Place, double Weight, Point Position, Point Direction)> Walk(Mesh mesh) =>
        from point in BoundaryPath.Points(mesh, _boundary, PointsPerSide)
        let geometry = point.Place.On(mesh)
        select (point.Place, point.Weight, geometry.Position, default(Point).Plus(geometry.Slope, point.Place.Sense));

    // The two faces of a thin wall lie at one place, but run in opposite directions.
    private BoundaryPlace[] FindPlaces(Mesh mesh)
    {
        var walk = Walk(mesh).ToArray();
        return Array.ConvertAll(_points, target =>
            walk.OrderBy(point =>
                    (point.Direction.Dot(target.Direction) <= 0, point.Position.DistanceTo(target.Position))
                )
                .Take(PointsPerSide)
                .Where((point, rank) => rank == 0 || point.Direction.Dot(target.Direction) > 0)
                .Select(point => Project(mesh, point.Place, target.Position))
                .MinBy(place => place.On(mesh).Position.DistanceTo(target.Position))
        );
    }

    private static BoundaryPlace Project(Mesh mesh, BoundaryPlace place, Point target)
    {
        for (int step = 0; step < ProjectionSteps; step++)
        {
            var (position, slope) = place.On(mesh);
            double along = place.Along + target.Minus(position).Dot(slope) / slope.Dot(slope);
            place = place with { Along = Math.Clamp(along, -1, 1) };
        }

        return place;
    }
}
