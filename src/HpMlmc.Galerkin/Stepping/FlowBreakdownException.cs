using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>A solve lost positive density or pressure, or finiteness, beyond what the limiter can mend.</summary>
public sealed class FlowBreakdownException : ArithmeticException
{
    internal FlowBreakdownException(double time, Point place, string what = "lost positivity or finiteness")
        : base(Invariant($"The flow {what} at time {time:G6} near {place}. Try a smaller Courant number or a finer mesh.")) =>
        (Time, Place) = (time, place);

    /// <summary>The time at which it happened.</summary>
    public double Time { get; }

    /// <summary>The centre of the element in which it happened.</summary>
    public Point Place { get; }
}
