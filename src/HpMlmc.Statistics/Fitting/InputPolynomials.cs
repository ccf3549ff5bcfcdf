namespace HpMlmc.Statistics;

/// <summary>
/// Orthonormal polynomials of all inputs, the simplest first. A fit takes the first few, up to the end of a group.
/// </summary>
internal sealed class InputPolynomials
{
    /// <summary>With more inputs, even the products of two would be too many to fit.</summary>
    public const int MostInputs = 16;

    // A fit takes time as the square of this.
    private const int MostTerms = 160;

    private readonly OrthogonalFamily[] _families;
    private readonly List<int[]> _degrees = [];
    private readonly List<int> _groupEnds = [];

    public InputPolynomials(RandomInputs inputs)
    {
        var ofLaw = inputs.Marginals.Distinct().ToDictionary(marginal => marginal, OrthogonalFamily.Of);
        _families = [.. inputs.Marginals.Select(marginal => ofLaw[marginal])];
        for (int rank = 0; rank <= 2 * OrthogonalFamily.MostDegree; rank++)
        {
            int[][] group = [.. OfRank(rank, _families.Length).Take(MostTerms)];
            if (_degrees.Count + group.Length > MostTerms)
            {
                break;
            }

            _degrees.AddRange(group);
            _groupEnds.AddRange(group.Length > 0 ? [_degrees.Count] : []);
        }
    }

    public int Dimension => _families.Length;

    public int Count => _degrees.Count;

    /// <summary>The numbers of terms that a fit may have. The first is 1, for the constant.</summary>
    public IReadOnlyList<int> GroupEnds => _groupEnds;

    /// <summary>Every term at a point of <see cref="FitDesign"/>.</summary>
    public double[] At(ReadOnlySpan<double> scores)
    {
        double[] terms = new double[Count];
        Array.Fill(terms, 1);
        Span<double> factors = stackalloc double[OrthogonalFamily.MostDegree + 1];
        for (int input = 0; input < Dimension; input++)
        {
            _families[input].Evaluate(scores[input], factors);
            for (int term = 0; term < terms.Length; term++)
            {
                terms[term] *= factors[_degrees[term][input]];
            }
        }

        return terms;
    }

    /// <summary>
    /// The terms of a rank, which is twice the degree plus one for each input after the first. So x² comes before x·y,
    /// since in most models the inputs act mainly one at a time.
    /// </summary>
    private static IEnumerable<int[]> OfRank(int rank, int inputs) => Costing(rank == 0 ? 0 : rank + 1, inputs);

    /// <summary>The terms of a cost, to which each input of degree k above 0 adds 2k + 1.</summary>
    private static IEnumerable<int[]> Costing(int cost, int inputs)
    {
        if (inputs == 0)
        {
            return cost == 0 ? [Array.Empty<int>()] : [];
        }

        return Enumerable
            .Range(0, Math.Max(1, (cost + 1) / 2))
            .SelectMany(
                degree => Costing(degree == 0 ? cost : cost - (2 * degree) - 1, inputs - 1),
                (degree, rest) => rest.Prepend(degree).ToArray()
            );
    }
}
