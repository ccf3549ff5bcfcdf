using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace HpMlmc.Statistics;

/// <summary>
/// A continuous distribution on a range of little probability, by integrating its density over panels. The density is
/// taken relative to its value at the inner end of the range, so it does not underflow however far out that lies.
/// </summary>
internal sealed class TailDensity
{
    // A panel is accepted if integrating its two halves apart changes the mass so far by less than this share.
    private const double PanelTolerance = 1e-7;
    private const double NegligibleShare = 1e-19;
    private const int MaxSteps = 50_000;

    // A density must put half of its mass between the quartiles, within this margin for the quadrature of a kink.
    private const double QuartileTolerance = 0.02;

    // Only at a pole does the density's logarithm rise by this much from one double to the next.
    private const double PoleRise = 0.01;

    private static readonly GaussLegendreRule _rule = new(0, 1, 8);
    private static readonly double[] _nodes = _rule.Abscissas;
    private static readonly double[] _weights = _rule.Weights;

    private readonly Func<double, double> _logDensity;
    private readonly double _logScale;
    private readonly List<double> _edges = [];
    private readonly List<double> _massBelow = [0];

    private TailDensity(Func<double, double> logDensity, double logScale) =>
        (_logDensity, _logScale) = (logDensity, logScale);

    /// <summary>
    /// The quantile function on a part of the support, or null if the density is unknown, zero or unbounded there.
    /// </summary>
    public static Func<double, double>? Invert(
        IContinuousDistribution distribution,
        Marginal whole,
        double lower,
        double upper
    ) =>
        Marginal.IsMathNet(distribution) || MatchesQuartiles(distribution.DensityLn, whole)
            ? Invert(distribution.DensityLn, whole, lower, upper)
            : null;

    /// <summary>The same from the logarithm of a density that is known to be right, but for a factor.</summary>
    public static Func<double, double>? Invert(
        Func<double, double> logDensity,
        Marginal whole,
        double lower,
        double upper
    )
    {
        (lower, upper) = (Math.Max(lower, double.MinValue), Math.Min(upper, double.MaxValue));
        (double inner, double outer) = upper <= whole.Quantile(0.5) ? (upper, lower) : (lower, upper);
        var tail = new TailDensity(logDensity, OrNaN(logDensity, inner));
        return double.IsFinite(tail._logScale) && tail.LayPanels(inner, outer)
            ? ContinuousInverse.Of(tail.Probability, tail._edges[0], tail._edges[^1])
            : null;
    }

    /// <summary>The function's value, or NaN if a user's distribution does not implement it.</summary>
    public static double OrNaN(Func<double, double> function, double x)
    {
        try
        {
            return function(x);
        }
        catch (Exception error) when (error is NotSupportedException or NotImplementedException)
        {
            return double.NaN;
        }
    }

    // A subclass may have replaced the distribution function and kept its base class's density.
    private static bool MatchesQuartiles(Func<double, double> logDensity, Marginal whole)
    {
        double mass = GaussLegendreRule.Integrate(
            x => Math.Exp(OrNaN(logDensity, x)),
            whole.Quantile(0.25),
            whole.Quantile(0.75),
            128
        );
        return Math.Abs(mass - 0.5) < QuartileTolerance;
    }

    // The first panel is as narrow as a double allows, and each accepted one is followed by one twice as wide. So the
    // scale of the tail need not be known.
    private bool LayPanels(double inner, double outer)
    {
        _edges.Add(inner);
        double total = 0;
        double width = Math.CopySign(Math.BitIncrement(Math.Abs(inner)) - Math.Abs(inner), outer - inner);
        for (int step = 0; _edges[^1] != outer; step++)
        {
            double start = _edges[^1];
            double end = Math.Clamp(start + width, Math.Min(inner, outer), Math.Max(inner, outer));
            double middle = start + ((end - start) / 2);
            double mass = Mass(start, middle) + Mass(middle, end);
            if (step == MaxSteps || !double.IsFinite(mass))
            {
                return false;
            }

            bool isSplittable = middle != start && middle != end;
            if (isSplittable && Math.Abs(Mass(start, end) - mass) > PanelTolerance * (total + mass))
            {
                width = middle - start;
                continue;
            }

            _edges.AddRange(middle, end);
            total += mass;
            width *= 2;
            if (end != start && mass < NegligibleShare * total)
            {
                break;
            }
        }

        // A pole may hold much of the mass between the last two doubles, except at zero, where they lie so close.
        if (_edges[^1] == outer && outer != 0 && IsPole(outer, inner))
        {
            return false;
        }

        _edges.Sort();
        for (int i = 1; i < _edges.Count; i++)
        {
            _massBelow.Add(_massBelow[^1] + Mass(_edges[i - 1], _edges[i]));
        }

        return total > 0;
    }

    private bool IsPole(double end, double inner)
    {
        double spacing = (inner < end ? Math.BitDecrement(end) : Math.BitIncrement(end)) - end;
        return OrNaN(_logDensity, end + spacing) - OrNaN(_logDensity, end + (2 * spacing)) > PoleRise;
    }

    private double Probability(double x)
    {
        int panel = Math.Max(SortedSearch.FirstAtLeast(CollectionsMarshal.AsSpan(_edges), x) - 1, 0);
        return (_massBelow[panel] + Mass(_edges[panel], x)) / _massBelow[^1];
    }

    private double Mass(double from, double to)
    {
        double sum = 0;
        for (int i = 0; i < _nodes.Length; i++)
        {
            // A node can round onto an end of the support, where the density may be infinite or undefined.
            double density = Math.Exp(OrNaN(_logDensity, from + (_nodes[i] * (to - from))) - _logScale);
            sum += double.IsFinite(density) ? _weights[i] * density : 0;
        }

        return sum * Math.Abs(to - from);
    }
}
