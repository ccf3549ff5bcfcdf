using HpMlmc.Galerkin.Physics;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>
/// A separable source as the kernels hold it. Users split it into shape and amplitude as they like, so either may lie
/// beyond the range of a float. Single precision then moves a power of two from the one to the other.
/// </summary>
internal sealed class SeparableSource(Source source, bool isSingle)
{
    // A shape whose largest value is within this factor of 1 stays as it is, and so is tabulated only once.
    private const double Leeway = 1e3;

    // The tail of a shape is cut off here, since its products would be subnormal floats, which are very slow.
    private const double Negligible = 1e-15;

    private double _unit = 1;
    private double _largest;

    public double ShapeAt(Point point)
    {
        double shape = source.Shape!(point) / _unit;
        _largest = Math.Max(_largest, Math.Abs(shape));
        return isSingle && Math.Abs(shape) < Negligible ? 0 : shape;
    }

    public State AmplitudeAt(double time) => _unit * source.Amplitude!(time);

    /// <summary>Chooses the shape's unit, after <see cref="ShapeAt"/> has seen every node.</summary>
    /// <returns>Whether the unit changed, so that the shape must be tabulated again.</returns>
    public bool FitUnit()
    {
        bool changes = isSingle && double.IsNormal(_largest) && _largest is < 1 / Leeway or > Leeway;
        _unit = changes ? Units.Near(_largest) : _unit;
        return changes;
    }
}
