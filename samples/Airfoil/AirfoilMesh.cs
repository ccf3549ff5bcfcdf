using System.Numerics;
using HpMlmc.Galerkin;

namespace Airfoil;

/// <summary>
/// A C-mesh around a NACA 0012 from (0, 0) to (1, 0), in parabolic coordinates. The square root of the complex plane
/// unwraps the airfoil and its wake into a line with a small bump. Rows of cells follow that line, so they thicken
/// with the square root of the distance from the nose, as a laminar boundary layer does.
/// </summary>
internal static class AirfoilMesh
{
    public const double Thickness = 0.12;
    public const string Wall = "airfoil",
        FarField = "far field";

    // The square root of the distance to the far field, in chords.
    private const double Reach = 6;

    // Half the radius of the nose, where the parabola that touches it has its focus.
    private const double Focus = 1.1019 * Thickness * Thickness / 2;

    private const int GeometryOrder = 4;

    /// <summary>400 elements, finest at the nose and at the trailing edge, on which the lift depends most.</summary>
    public static Mesh Laminar() =>
        Create([0, 0.07, 0.17, 0.33, 0.52, 0.7, 0.84, 0.93, 0.98, 1], wakeCells: 11, rows: 10, firstRow: 0.022);

    /// <param name="chord">Values of √x₁ from 0 to 1, on each side of the airfoil.</param>
    /// <param name="wakeCells">The cells along the wake, which grow from the size of the last on the airfoil.</param>
    /// <param name="rows">The rows of cells around the airfoil.</param>
    /// <param name="firstRow">The height of the first row at the trailing edge, in chords.</param>
    public static Mesh Create(double[] chord, int wakeCells, int rows, double firstRow)
    {
        var across = GridLines.Geometric(0, Reach, rows, firstRow / 2);
        var wake = GridLines.Geometric(1, Reach, wakeCells, chord[^1] - chord[^2]);
        var body = GridLines.At(chord);
        return Mesh.Join(Part(wake, -1, "cut"), Part(body, -1, Wall), Part(body, 1, Wall), Part(wake, 1, "cut"));

        Mesh Part(GridLines roots, int side, string bottom)
        {
            var along = GridLines.At(roots.Positions.Select(root => side * root).Order());
            return Mesh.Block(along, across, FarField, FarField, bottom, FarField).Transform(Wrap, GeometryOrder);
        }
    }

    // The first coordinate is √x₁ on the airfoil and the wake, negative below. The second leads away from them.
    private static Point Wrap(Point point)
    {
        double x = point.X1 * point.X1;
        var root = Complex.Sqrt(new(x - Focus, HalfThickness(Math.Min(x, 1))));

        // The rows fan out behind the airfoil, since long, thin cells would take the most steps to settle.
        double fan = Math.Max(Math.Abs(point.X1), 1);
        double away = point.X2 * fan / (1 + (fan - 1) * point.X2 / Reach);
        var unwrapped = new Complex(Math.CopySign(root.Real, point.X1), Math.Abs(root.Imaginary) + away);
        var place = unwrapped * unwrapped + Focus;
        return new(place.Real, place.Imaginary);
    }

    // The last coefficient closes the trailing edge.
    private static double HalfThickness(double x) =>
        5 * Thickness * (0.2969 * Math.Sqrt(x) + x * (-0.1260 + x * (-0.3516 + x * (0.2843 - 0.1036 * x))));
}
