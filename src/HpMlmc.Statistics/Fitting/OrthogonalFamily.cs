using System.Numerics.Tensors;

namespace HpMlmc.Statistics;

/// <summary>
/// Polynomials of one input that are orthonormal under its law, so that all but the first have mean 0. Their recurrence
/// is t·p_k = norm_(k+1)·p_(k+1) + centre_k·p_k + norm_k·p_(k−1).
/// </summary>
/// <param name="Variable">
/// The variable t as a function of the input's normal score, or null if it is that score.
/// </param>
/// <param name="Centres">One centre for each degree above 0.</param>
/// <param name="Norms">One norm for each degree.</param>
internal sealed record OrthogonalFamily(ScoreTable? Variable, double[] Centres, double[] Norms)
{
    /// <summary>Beyond this degree, the widest fit points would not hold a normal input's polynomial.</summary>
    public const int MostDegree = 14;

    // Means are taken by the trapezoidal rule in the normal score, with so many nodes.
    private const int Nodes = 2048;

    // A bounded input has nearly reached its ends at this score: the rest is at most such a part of its range.
    private const double NearEnd = 6;
    private const double MostRest = 0.1;

    // The most that a polynomial's mean may be off, as a share of its standard deviation. It is far below the least
    // error that a fit can report.
    private const double MostRuleError = 1e-5;

    private static readonly OrthogonalFamily Hermite = new(
        null,
        new double[MostDegree],
        [.. Enumerable.Range(0, MostDegree + 1).Select(degree => Math.Sqrt(degree))]
    );

    /// <summary>
    /// Polynomials in the input itself if it has few values, or is bounded and its moments can be had accurately. Any
    /// other input gets polynomials in its normal score, whose means are known exactly.
    /// </summary>
    public static OrthogonalFamily Of(ScoreTable law)
    {
        (double middle, double range) = (law.At(0), law.At(NearEnd) - law.At(-NearEnd));
        if (!(range > 0))
        {
            return new(null, [], [0]);
        }

        var variable = law with { Values = [.. law.Values.Select(value => (value - middle) / range)] };
        if (law.Steps is not null)
        {
            (double, double)[] atoms = [.. variable.Values.Zip(law.Atoms(), (value, atom) => (value, atom.Mass))];
            var exact = ByStieltjes(variable, atoms, Math.Min(MostDegree, variable.Values.Distinct().Count() - 1));
            return exact.UpTo(exact.SoundDegree(atoms));
        }

        if (!(variable.Values[^1] - variable.Values[0] <= 1 + MostRest))
        {
            return Hermite;
        }

        var family = ByStieltjes(variable, Rule(variable, shift: 0.25), MostDegree);
        return family.SoundDegree(Rule(variable, shift: 0.75)) == MostDegree ? family : Hermite;
    }

    /// <summary>
    /// Polynomials that stay constant beyond some score. Where no solve has been, one of high degree may grow so large
    /// that its square outweighs all the rest. A switch of a few values cannot.
    /// </summary>
    public OrthogonalFamily CutAt(double score)
    {
        var variable = (Variable ?? ScoreTable.Of(own => own / (2 * score))).CutAt(score);
        return Centres.Length < 3 ? this
            : Variable?.Steps is null ? ByStieltjes(variable, Rule(variable, shift: 0.25), MostDegree)
            : Of(variable);
    }

    public double VariableAt(double score) => Variable?.At(score) ?? score;

    /// <summary>The polynomial after that of a degree, at some values of the variable.</summary>
    public double[] Next(int degree, double[] variable, double[]? now, double[]? before)
    {
        double[] next = GC.AllocateUninitializedArray<double>(variable.Length);
        TensorPrimitives.Subtract(variable, Centres[degree], next);
        if (now is not null)
        {
            TensorPrimitives.Multiply<double>(next, now, next);
        }

        if (before is not null)
        {
            TensorPrimitives.MultiplyAdd<double>(before, -Norms[degree], next, next);
        }
        else if (now is not null)
        {
            TensorPrimitives.Subtract(next, Norms[degree], next);
        }

        TensorPrimitives.Multiply(next, 1 / Norms[degree + 1], next);
        return next;
    }

    // The shift moves the nodes by a part of their spacing.
    private static (double Node, double Weight)[] Rule(ScoreTable variable, double shift)
    {
        double[] scores =
        [
            .. Enumerable.Range(0, Nodes).Select(i => ScoreTable.Reach * ((2 * (i + shift) / Nodes) - 1)),
        ];
        double total = scores.Sum(score => Math.Exp(-score * score / 2));
        return [.. scores.Select(score => (variable.At(score), Math.Exp(-score * score / 2) / total))];
    }

    private static OrthogonalFamily ByStieltjes(ScoreTable variable, (double Node, double Weight)[] rule, int degrees)
    {
        double[] nodes = [.. rule.Select(point => point.Node)];
        var family = new OrthogonalFamily(variable, new double[degrees], new double[degrees + 1]);

        // Each polynomial is held by its values at the nodes, times the roots of their weights.
        (double[] before, double[] now) = (
            new double[nodes.Length],
            [.. rule.Select(point => Math.Sqrt(point.Weight))]
        );
        double[] moved = new double[nodes.Length];
        for (int k = 0; k < degrees; k++)
        {
            TensorPrimitives.Multiply<double>(nodes, now, moved);
            (family.Centres[k], family.Norms[k + 1]) = (OrderedSum.Dot(moved, now), 1);
            (before, now) = (now, family.Next(k, nodes, now, before));
            family.Norms[k + 1] = Vectors.Length(now);
            TensorPrimitives.Divide(now, family.Norms[k + 1], now);
        }

        return family;
    }

    private OrthogonalFamily UpTo(int degree) => new(Variable, Centres[..degree], Norms[..(degree + 1)]);

    /// <summary>The degree up to which a rule confirms the means. A high degree may be less exact.</summary>
    private int SoundDegree((double Node, double Weight)[] rule)
    {
        (double[] nodes, double[] weights) = (
            [.. rule.Select(point => point.Node)],
            [.. rule.Select(point => point.Weight)]
        );
        (double[]? before, double[]? now) = (null, null);
        for (int k = 1; k <= Centres.Length; k++)
        {
            (before, now) = (now, Next(k - 1, nodes, now, before));
            if (!(Math.Abs(OrderedSum.Dot(now, weights)) <= MostRuleError * k * k))
            {
                return k - 1;
            }
        }

        return Centres.Length;
    }
}
