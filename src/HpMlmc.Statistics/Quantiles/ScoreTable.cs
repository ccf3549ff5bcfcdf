using MathNet.Numerics.Distributions;

namespace HpMlmc.Statistics;

/// <summary>
/// A value as a rising function of its normal score z, whose probability is Φ(z). It is quick, and can be stored.
/// </summary>
/// <param name="Values">The values at evenly spaced scores, or else the few values that there are.</param>
/// <param name="Steps">The scores at which one of a few values gives way to the next, or null.</param>
internal sealed record ScoreTable(double[] Values, double[]? Steps)
{
    /// <summary>Beyond this score, a double no longer tells the probability from 1.</summary>
    public const double Reach = 8;

    // With cubics between so many nodes, a smooth law is right to about seven digits.
    private const int Intervals = 256;
    private const int MostSteps = 64;
    private const double Resolution = 1e-12;

    public static double Probability(double score) => Normal.CDF(0, 1, Math.Clamp(score, -Reach, Reach));

    public static ScoreTable Of(Marginal marginal) => Of(score => marginal.Quantile(Probability(score)));

    public static ScoreTable Of(Func<double, double> value)
    {
        double[] values = [.. Enumerable.Range(0, Intervals + 1).Select(node => value(ScoreOfNode(node)))];
        List<(double Score, double Value)> steps = [];
        void Find(double low, double below, double high, double above)
        {
            if (below == above || steps.Count > MostSteps)
            {
                return;
            }

            if (high - low < Resolution)
            {
                steps.Add((high, above));
                return;
            }

            double middle = (low + high) / 2;
            double between = value(middle);
            Find(low, below, middle, between);
            Find(middle, between, high, above);
        }

        if (values.Distinct().Count() > MostSteps)
        {
            return new(values, null);
        }

        Find(-Reach, values[0], Reach, values[^1]);
        return steps.Count > MostSteps
            ? new(values, null)
            : new([values[0], .. steps.Select(step => step.Value)], [.. steps.Select(step => step.Score)]);
    }

    /// <summary>Each of a few values, as the range of its scores and its probability.</summary>
    public IEnumerable<(double Low, double High, double Mass)> Atoms()
    {
        double[] ends = Steps is null ? [] : [double.NegativeInfinity, .. Steps, double.PositiveInfinity];
        return ends.Zip(ends.Skip(1), (low, high) =>
            (
                low,
                high,
                low > 0
                    ? Normal.CDF(0, 1, -low) - Normal.CDF(0, 1, -high)
                    : Normal.CDF(0, 1, high) - Normal.CDF(0, 1, low)
            )
        );
    }

    /// <summary>The same law with no value beyond those at some score and its negative.</summary>
    public ScoreTable CutAt(double score) =>
        this with
        {
            Values = Array.ConvertAll(Values, value => Math.Clamp(value, At(-score), At(score))),
        };

    public double At(double score)
    {
        if (Steps is not null)
        {
            int found = Array.BinarySearch(Steps, score);
            return Values[found < 0 ? ~found : found + 1];
        }

        double place = (Math.Clamp(score, -Reach, Reach) + Reach) * (Intervals / (2 * Reach));
        int first = Math.Clamp((int)place - 1, 0, Intervals - 3);
        (double t, double a, double b, double c, double d) = (
            place - first,
            Values[first],
            Values[first + 1],
            Values[first + 2],
            Values[first + 3]
        );
        return a + (t * (b - a + ((t - 1) / 2 * (c - b - (b - a) + ((t - 2) / 3 * (d - a - (3 * (c - b))))))));
    }

    /// <summary>
    /// The score of a value, or NaN if the law has no such value. One of a few gets its median score.
    /// </summary>
    public double ScoreOf(double value)
    {
        if (Steps is not null)
        {
            int atom = Array.IndexOf(Values, value);
            (double low, double high, double mass) = Atoms().ElementAtOrDefault(atom);
            return atom < 0 ? double.NaN
                : low > 0 ? -NormalQuantile.At(Normal.CDF(0, 1, -high) + (mass / 2))
                : NormalQuantile.At(Normal.CDF(0, 1, low) + (mass / 2));
        }

        // The end of a bounded range is a value too, although the last node is a little short of it.
        double slack = Resolution * (At(1) - At(-1));
        return value >= Values[0] - slack && value <= Values[^1] + slack
            ? Bisection.First(score => At(score) >= value, -Reach, Reach)
            : double.NaN;
    }

    private static double ScoreOfNode(int node) => Reach * ((2.0 * node / Intervals) - 1);
}
