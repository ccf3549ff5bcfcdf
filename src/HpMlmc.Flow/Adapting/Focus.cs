using HpMlmc.Galerkin;

namespace HpMlmc.Flow;

/// <summary>How much an error in each element matters to the quantities.</summary>
internal static class Focus
{
    // An error's effect falls as this power of its distance. Over the plane that still sums to a finite effect.
    private const double Falloff = 4;

    // The mesh's grading shows the size of what happens at a point or a wall. This share of the elements counts as
    // near.
    private const double NearShare = 0.3;

    // A distance is taken to so many points of each side of a wall.
    private const int PointsPerSide = 2;

    /// <summary>For each thing that the levels serve, the weight of each element's error.</summary>
    /// <exception cref="ArgumentException">The mesh has no such wall, or a point lies outside.</exception>
    public static double[][] Weights(Discretization grid, Adaptation adaptation)
    {
        var mesh = grid.Mesh;
        int[] elements = [.. Enumerable.Range(0, mesh.ElementCount)];
        double[] areas = Array.ConvertAll(elements, element => grid.NodeGrid.Weights[grid.Layout.Of(element)].Sum());
        double[] Near(Point[] points)
        {
            double[] distances = Array.ConvertAll(elements, element => points.Min(mesh.Map(element, 0, 0).DistanceTo));
            double reach = distances.Order().ElementAt((int)(NearShare * elements.Length)) + Math.Sqrt(areas.Min());
            return Array.ConvertAll(elements, element => areas[element] * Fading(distances[element] / reach));
        }

        // A curve along a wall also has the errors of all elements within about one side's length, however small.
        double[][] OfWall(string wall)
        {
            mesh.RequireBoundaryOrThinWall(wall);
            var cut = mesh.IsThinWall(wall) ? mesh.CutAlong(wall) : mesh;
            BoundaryPlace[] places = [.. BoundaryPath.Points(cut, wall, PointsPerSide).Select(point => point.Place)];
            var points = Array.ConvertAll(places, place => place.On(cut));
            double Beside(int element)
            {
                var centre = mesh.Map(element, 0, 0);
                var (position, slope) = points.MinBy(point => point.Position.DistanceTo(centre));
                return slope.Magnitude * Fading(position.DistanceTo(centre) / (2 * slope.Magnitude));
            }

            return [Near(Array.ConvertAll(points, point => point.Position)), Array.ConvertAll(elements, Beside)];
        }

        adaptation.Points.ToList().ForEach(point => _ = new Probe(grid, point));
        return
        [
            .. adaptation.Walls.SelectMany(OfWall),
            .. adaptation.Points.Count > 0 ? [Near([.. adaptation.Points])] : Array.Empty<double[]>(),
            .. Enumerable.Repeat(areas, adaptation.Everywhere ? 1 : 0),
        ];
    }

    /// <summary>
    /// The elements at or beside a boundary or a sponge. What those reflect goes everywhere, and a boundary layer
    /// shapes all that lies downstream, so their degree matters far more than their modes show.
    /// </summary>
    public static HashSet<int> AtEdges(Discretization grid, FlowProblem problem)
    {
        var mesh = grid.Mesh;
        IEnumerable<FaceLink> Links(int element) => Enumerable.Range(0, 4).Select(side => mesh.Link(element, side));
        bool IsDamped(Point point) => problem.Sponges.Any(sponge => sponge.Strength(point) > 0);
        int[] edge =
        [
            .. Enumerable
                .Range(0, mesh.ElementCount)
                .Where(element =>
                    Links(element).Any(link => link.IsBoundary)
                    || grid.NodeGrid.Points[grid.Layout.Of(element)].Any(IsDamped)
                ),
        ];
        return [.. edge, .. edge.SelectMany(Links).Where(link => !link.IsBoundary).Select(link => link.Element)];
    }

    private static double Fading(double distance) => Math.Pow(double.Hypot(1, distance), -Falloff);
}
