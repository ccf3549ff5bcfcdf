using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics;

/// <summary>A normal law of the inputs' normal scores, as one part of a mixture.</summary>
/// <param name="Share">Its share of the mixture.</param>
/// <param name="Mean">Its centre.</param>
/// <param name="Scale">Its deviation in each score.</param>
/// <param name="Squeeze">A further factor on the deviation along the line from the origin to the centre.</param>
/// <param name="Bound">How far from the centre the widest scores are cut off, or 0. The others are cut alike.</param>
/// <param name="IsTail">Whether it covers a tail that a question is about.</param>
internal sealed record NormalPart(
    double Share,
    double[] Mean,
    double[] Scale,
    double Squeeze = 1,
    double Bound = 0,
    bool IsTail = false
)
{
    /// <summary>
    /// Unless a question calls for it, no input is more extreme than a plain run of 100,000 samples would meet, since a
    /// solver may fail beyond that.
    /// </summary>
    public const double MostScore = 4.5;

    // The degree that the wide points suit best.
    private const int TypicalDegree = 3;

    /// <summary>
    /// A polynomial is least sure at the ends of an input's range, where random samples seldom fall. The width imitates
    /// the Christoffel density of Cohen and Migliorati, "Optimal weighted least-squares methods" (2017).
    /// </summary>
    public static NormalPart Wide(int dimension) =>
        Centred(dimension, Math.Sqrt(1 + (2.0 * TypicalDegree / (dimension + 1))), MostScore);

    /// <summary>The inputs' own law, or a wider one that ends at a bound.</summary>
    public static NormalPart Centred(int dimension, double width = 1, double bound = 0) =>
        new(1, new double[dimension], [.. Enumerable.Repeat(width, dimension)], Bound: bound);

    public bool IsCentred() => !Mean.ContainsAnyExcept(0) && !Scale.ContainsAnyExcept(Scale[0]) && Scale[0] >= 1;

    /// <summary>The least chance that a point lies beyond a plane at some distance from the origin.</summary>
    public double ChanceBeyond(double distance)
    {
        if (!IsCentred())
        {
            return 0;
        }

        // The cut costs most either along an input, or along a sum of many, whose deviation it lowers.
        (double cut, double at) = (Cut(), distance / Scale[0]);
        double narrowing = Bound > 0 ? Math.Sqrt(1 - (2 * cut * Normal.PDF(0, 1, cut) / (1 - (2 * Lost())))) : 1;
        return Math.Clamp((Normal.CDF(0, 1, -at) - Lost()) / (1 - (2 * Lost())), 0, Normal.CDF(0, 1, -at / narrowing));
    }

    /// <summary>The probability that the bound cuts from each end of a score.</summary>
    public double Lost() => Normal.CDF(0, 1, -Cut());

    /// <summary>The bound in deviations.</summary>
    public double Cut() => Bound > 0 ? Bound / Scale.Max() : double.PositiveInfinity;
}
