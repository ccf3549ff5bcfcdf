using System.Numerics.Tensors;

namespace HpMlmc.Statistics;

/// <summary>Points in normal scores, with each input's polynomials at them. It is not thread-safe.</summary>
internal sealed class PointTable
{
    private readonly double[]?[] _variables;
    private readonly List<double[]>?[] _columns;

    public PointTable(IReadOnlyList<OrthogonalFamily> families, double[][] scores)
        : this(families, scores, new double[families.Count][]) { }

    private PointTable(IReadOnlyList<OrthogonalFamily> families, double[][] scores, double[]?[] variables) =>
        (Families, Scores, _variables, _columns) = (families, scores, variables, new List<double[]>[families.Count]);

    public IReadOnlyList<OrthogonalFamily> Families { get; }

    /// <summary>The scores of each point.</summary>
    public double[][] Scores { get; }

    public int Count => Scores.Length;

    public int MostDegree(int input) => Families[input].Centres.Length;

    public PointTable Select(IEnumerable<int> points) => new(Families, [.. points.Select(point => Scores[point])]);

    /// <summary>The same points with no polynomial kept yet, so that a large table need not keep any.</summary>
    public PointTable Afresh() => new(Families, Scores, _variables);

    /// <summary>An input's polynomial of a degree above 0 at every point.</summary>
    public double[] Column(int input, int degree)
    {
        var columns = _columns[input] ??= [];
        while (columns.Count < degree)
        {
            var family = Families[input];
            double[] variable = _variables[input] ??= Array.ConvertAll(Scores, point =>
                family.VariableAt(point[input])
            );
            int k = columns.Count;
            columns.Add(family.Next(k, variable, k > 0 ? columns[k - 1] : null, k > 1 ? columns[k - 2] : null));
        }

        return columns[degree - 1];
    }

    public double[] At(Monomial term)
    {
        double[] values = new double[Count];
        values.AsSpan().Fill(1);
        Multiply(term, values);
        return values;
    }

    /// <summary>Multiplies some values by a term, at as many points as there are values.</summary>
    public void Multiply(Monomial term, Span<double> values)
    {
        foreach ((int input, int degree) in term.Factors)
        {
            TensorPrimitives.Multiply(values, Column(input, degree).AsSpan(0, values.Length), values);
        }
    }
}
