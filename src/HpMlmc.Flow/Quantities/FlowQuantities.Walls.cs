using HpMlmc.Galerkin;

namespace HpMlmc.Flow;

// What a flow does to a wall at the end of a solve.
public static partial class FlowQuantities
{
    /// <summary>
    /// One of a wall's <see cref="FlowSolution.CoefficientsOf">coefficients</see>, against each sample's free stream.
    /// </summary>
    /// <param name="solver">The solver.</param>
    /// <param name="name">The name in the result.</param>
    /// <param name="boundary">The wall.</param>
    /// <param name="value">Picks the coefficient, such as <c>wall =&gt; wall.Drag</c>.</param>
    /// <param name="length">The reference length, such as the chord or the diameter.</param>
    /// <param name="momentCentre">The point that the moment is taken about. The default is (length/4, 0).</param>
    public static IQuantityOfInterest<FlowSolution> Coefficient(
        this FlowLevelSolver solver,
        string name,
        string boundary,
        Func<ForceCoefficients, double> value,
        double length = 1,
        Point? momentCentre = null
    )
    {
        CheckWall(solver, name, boundary);
        ArgumentNullException.ThrowIfNull(value);
        Require.Above(0, length, nameof(length));
        return Quantity.Scalar(name, (FlowSolution flow) => value(flow.CoefficientsOf(boundary, length, momentCentre)));
    }

    /// <summary>The pressure along a wall, as a curve in the norm of L2 over the undeformed wall.</summary>
    /// <param name="solver">The solver.</param>
    /// <param name="name">The name in the result.</param>
    /// <param name="boundary">The wall.</param>
    /// <param name="asCoefficient">
    /// True gives the coefficient, with each sample's own free stream. False gives the value in the problem's units.
    /// </param>
    /// <param name="coordinate">
    /// The abscissa of a point of the undeformed wall. The default is the distance in the order of
    /// <see cref="FlowSolution.Along"/>. Give the two sides of a body different values, or a plot jumps between them.
    /// </param>
    public static IQuantityOfInterest<FlowSolution> WallPressure(
        this FlowLevelSolver solver,
        string name,
        string boundary,
        bool asCoefficient = true,
        Func<Point, double>? coordinate = null
    ) =>
        Curve(solver, name, boundary, coordinate, (flow, point) =>
            asCoefficient ? flow.FreeStream.PressureCoefficient(point.Pressure) : point.Pressure
        );

    /// <summary>
    /// The <see cref="WallPoint.Friction"/> along a wall, as a curve in the same norm as its pressure.
    /// </summary>
    /// <inheritdoc cref="WallPressure" path="/param"/>
    public static IQuantityOfInterest<FlowSolution> WallFriction(
        this FlowLevelSolver solver,
        string name,
        string boundary,
        bool asCoefficient = true,
        Func<Point, double>? coordinate = null
    ) =>
        Curve(solver, name, boundary, coordinate, (flow, point) =>
            point.Friction / (asCoefficient ? flow.FreeStream.DynamicPressure : 1)
        );

    /// <summary>
    /// The <see cref="WallPoint.HeatFlux"/> along a wall, as a curve in the same norm as its pressure.
    /// </summary>
    /// <param name="solver">The solver.</param>
    /// <param name="name">The name in the result.</param>
    /// <param name="boundary">The wall.</param>
    /// <param name="coordinate">See <see cref="WallPressure"/>.</param>
    /// <remarks>On a boundary that is no wall, a sample fails as <see cref="FlowSolution.HeatFrom"/> does.</remarks>
    public static IQuantityOfInterest<FlowSolution> WallHeatFlux(
        this FlowLevelSolver solver,
        string name,
        string boundary,
        Func<Point, double>? coordinate = null
    ) =>
        Curve(solver, name, boundary, coordinate, (flow, point) =>
            double.IsNaN(point.HeatFlux) ? flow.HeatFrom(boundary) : point.HeatFlux
        );

    private static IQuantityOfInterest<FlowSolution> Curve(
        FlowLevelSolver solver,
        string name,
        string boundary,
        Func<Point, double>? coordinate,
        Func<FlowSolution, WallPoint, double> value
    )
    {
        CheckWall(solver, name, boundary);
        var curve = new WallCurve(solver.Hierarchy, boundary, coordinate);
        return Quantity.Vector(name, curve.Space, (FlowSolution flow) =>
            [.. curve.Read(flow).Select(point => value(flow, point))]
        );
    }

    private static void CheckWall(FlowLevelSolver solver, string name, string boundary)
    {
        Check(solver, name, boundary);
        solver.Hierarchy[0].Mesh.RequireBoundaryOrThinWall(boundary);
    }
}
