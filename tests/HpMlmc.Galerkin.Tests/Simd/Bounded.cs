namespace HpMlmc.Galerkin.Tests;

/// <summary>A value, and a bound on how far rounding can take a kernel's result from it.</summary>
internal readonly record struct Bounded(double Value, double Error)
{
    // Beyond these a kernel may overflow or underflow.
    private const double Huge = 1e30,
        Tiny = 1e-20;

    /// <summary>
    /// The same after a further rounding of the given relative size. Near an overflow nothing is known.
    /// </summary>
    public Bounded Rounded(double unit) =>
        Math.Abs(Value) + Error is < Huge and var size
            ? this with
            {
                Error = Error + unit * size + Tiny,
            }
            : this with
            {
                Error = double.NaN,
            };

    public static Bounded operator -(Bounded a) => a with { Value = -a.Value };

    public static Bounded operator +(Bounded a, Bounded b) => new(a.Value + b.Value, a.Error + b.Error);

    public static Bounded operator *(Bounded a, Bounded b) =>
        new(a.Value * b.Value, a.Error * Math.Abs(b.Value) + b.Error * Math.Abs(a.Value) + a.Error * b.Error);

    /// <summary>A function that is monotonic within the error.</summary>
    public Bounded Map(Func<double, double> function)
    {
        double value = function(Value);
        double below = Math.Abs(function(Value - Error) - value),
            above = Math.Abs(function(Value + Error) - value);
        return new(value, Math.Max(below, above));
    }

    /// <summary>
    /// The first if <paramref name="gap"/> is negative, and else the second. Rounding may flip a near tie.
    /// </summary>
    public static Bounded Choose(Bounded gap, Bounded first, Bounded second)
    {
        var chosen = gap.Value < 0 ? first : second;
        return gap.Error == 0 || Math.Abs(gap.Value) > gap.Error
            ? chosen
            : chosen with
            {
                Error = Math.Abs(first.Value - second.Value) + first.Error + second.Error,
            };
    }
}
