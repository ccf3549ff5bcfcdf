namespace HpMlmc.Galerkin;

/// <summary>The force on a body, over the free stream's dynamic pressure ρv²/2 and a reference length.</summary>
public readonly record struct ForceCoefficients
{
    /// <summary>The force a quarter turn counter-clockwise from the free stream.</summary>
    public double Lift { get; internal init; }

    /// <summary>The force along the free stream.</summary>
    public double Drag => PressureDrag + FrictionDrag;

    /// <summary>The part of the drag that is due to the pressure.</summary>
    public double PressureDrag { get; internal init; }

    /// <summary>The part of the drag that is due to friction.</summary>
    public double FrictionDrag { get; internal init; }

    /// <summary>
    /// The moment, also over the square of the length. It counts clockwise: nose up in a flow along x₁.
    /// </summary>
    public double Moment { get; internal init; }

    internal static ForceCoefficients Of(IEnumerable<WallPoint> wall, FreeStream stream, double length, Point centre)
    {
        double lift = 0,
            pressureDrag = 0,
            frictionDrag = 0,
            moment = 0;
        foreach (var point in wall)
        {
            double scale = point.Length / length;
            var pushed = default(Point).Plus(point.Normal, scale * stream.PressureCoefficient(point.Pressure));
            var dragged = default(Point).Plus(point.Tangent, scale * point.Friction / stream.DynamicPressure);
            pressureDrag += pushed.Dot(stream.Direction);
            frictionDrag += dragged.Dot(stream.Direction);
            lift += Cross(stream.Direction, pushed.Plus(dragged));
            moment -= Cross(point.Position.Minus(centre), pushed.Plus(dragged)) / length;
        }

        return new()
        {
            Lift = lift,
            PressureDrag = pressureDrag,
            FrictionDrag = frictionDrag,
            Moment = moment,
        };
    }

    private static double Cross(Point a, Point b) => a.X1 * b.X2 - a.X2 * b.X1;
}
