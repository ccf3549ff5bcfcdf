namespace HpMlmc.Statistics;

/// <summary>
/// Polynomials of one input that are orthonormal under its law, so that all but the first have mean 0.
/// </summary>
internal sealed class OrthogonalFamily
{
    /// <summary>Beyond this degree, the widest fit points would not hold a normal input's polynomial.</summary>
    public const int MostDegree = 14;

    // Means are taken by the trapezoidal rule in the normal score, with so many nodes, out to so many deviations.
    private const int Nodes = 2048;
    private const double Reach = 8;

    // A bounded input has nearly reached its ends at this score: the rest is at most such a part of its range.
    private const double NearEnd = 6;
    private const double MostRest = 0.1;

    // The most that a polynomial's mean may be off, as a share of its standard deviation. It is far below the least
    // error that a fit can report.
    private const double MostRuleError = 1e-5;

    private static readonly OrthogonalFamily Hermite = new(
        score => score,
        new double[MostDegree],
        [.. Enumerable.Range(0, MostDegree + 1).Select(degree => Math.Sqrt(degree))]
    );

    // The recurrence is t·p_k = norm_(k+1)·p_(k+1) + centre_k·p_k + norm_k·p_(k−1), in the variable t of a score.
    private readonly Func<double, double> _variable;
    private readonly double[] _centres;
    private readonly double[] _norms;

    private OrthogonalFamily(Func<double, double> variable, double[] centres, double[] norms) =>
        (_variable, _centres, _norms) = (variable, centres, norms);

    /// <summary>
    /// Polynomials in the input itself if it is bounded and its moments can be had accurately. Any other input, such as
    /// one with a long tail or with steps, gets polynomials in its normal score, whose means are known exactly.
    /// </summary>
    public static OrthogonalFamily Of(Marginal marginal)
    {
        double Value(double score) => marginal.Quantile(FitDesign.Probability(score));

        (double middle, double range) = (Value(0), Value(NearEnd) - Value(-NearEnd));
        if (!(range > 0 && Value(Reach) - Value(-Reach) <= (1 + MostRest) * range))
        {
            return Hermite;
        }

        var family = ByStieltjes(score => (Value(score) - middle) / range);
        return family.HasMeansOfZero() ? family : Hermite;
    }

    /// <summary>The polynomials of degree 0 to <see cref="MostDegree"/> at a score.</summary>
    public void Evaluate(double score, Span<double> values)
    {
        double variable = _variable(score);
        values[0] = 1;
        for (int k = 0; k < MostDegree; k++)
        {
            double before = k > 0 ? values[k - 1] : 0;
            values[k + 1] = (((variable - _centres[k]) * values[k]) - (_norms[k] * before)) / _norms[k + 1];
        }
    }

    /// <param name="shift">Moves the nodes by a part of their spacing.</param>
    private static (double Score, double Weight)[] Rule(double shift)
    {
        double[] scores = [.. Enumerable.Range(0, Nodes).Select(i => Reach * ((2 * (i + shift) / Nodes) - 1))];
        double total = scores.Sum(score => Math.Exp(-score * score / 2));
        return [.. scores.Select(score => (score, Math.Exp(-score * score / 2) / total))];
    }

    private static OrthogonalFamily ByStieltjes(Func<double, double> variable)
    {
        var rule = Rule(shift: 0.25);
        double[] nodes = [.. rule.Select(node => variable(node.Score))];
        (double[] centres, double[] norms) = (new double[MostDegree], new double[MostDegree + 1]);

        // Each polynomial is held by its values at the nodes, times the roots of their weights.
        (double[] before, double[] now) = (new double[Nodes], [.. rule.Select(node => Math.Sqrt(node.Weight))]);
        for (int k = 0; k < MostDegree; k++)
        {
            centres[k] = nodes.Zip(now, (node, value) => node * value * value).Sum();
            double[] next = [.. nodes.Select((node, i) => ((node - centres[k]) * now[i]) - (norms[k] * before[i]))];
            norms[k + 1] = Math.Sqrt(next.Sum(value => value * value));
            (before, now) = (now, [.. next.Select(value => value / norms[k + 1])]);
        }

        return new(variable, centres, norms);
    }

    /// <summary>
    /// Checks the means on other nodes. A high degree has a small coefficient, and may be less exact.
    /// </summary>
    private bool HasMeansOfZero()
    {
        (double[] means, double[] values) = (new double[MostDegree + 1], new double[MostDegree + 1]);
        foreach ((double score, double weight) in Rule(shift: 0.75))
        {
            Evaluate(score, values);
            for (int k = 0; k <= MostDegree; k++)
            {
                means[k] += weight * values[k];
            }
        }

        return Enumerable.Range(1, MostDegree).All(k => Math.Abs(means[k]) <= MostRuleError * k * k);
    }
}
