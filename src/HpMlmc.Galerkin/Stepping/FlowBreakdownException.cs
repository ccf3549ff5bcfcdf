using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>A solve lost positive density or pressure, or finiteness, beyond what the limiter can mend.</summary>
public sealed class FlowBreakdownException : ArithmeticException
{
    private const string Lost = "lost positivity or finiteness";
    private const string Advice =
        "Try a smaller Courant number or a finer mesh, and shock capturing if the flow has jumps.";

    internal FlowBreakdownException(double time, Point place, string what = Lost)
        : base(Invariant($"The flow {what} at time {time:G6} near {place}. {Advice}")) => (Time, Place) = (time, place);

    private FlowBreakdownException(string message, Point place)
        : base(message) => Place = place;

    internal static FlowBreakdownException WhileSettling(long steps, Point place) =>
        new(Invariant($"The flow {Lost} within {steps} steps towards a steady state, near {place}. {Advice}"), place);

    /// <summary>The time at which it happened. It is 0 in a steady solve.</summary>
    public double Time { get; }

    /// <summary>The centre of the element in which it happened.</summary>
    public Point Place { get; }
}
