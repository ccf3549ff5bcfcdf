using MathNet.Numerics.LinearAlgebra;

namespace HpMlmc.Statistics;

/// <summary>Leads from the values of inputs back to their independent normal scores. It can be stored.</summary>
/// <param name="Units">The named inputs.</param>
/// <param name="Laws">The law of each value.</param>
/// <param name="Inverses">For a unit of dependent values, the matrix that makes their scores independent.</param>
internal sealed record InputMap(InputUnit[] Units, Repeating<ScoreTable> Laws, double[][]?[] Inverses)
{
    // A law's table is right to seven digits, so a mode with less than this variance cannot be told from the values.
    private const double LeastVariance = 1e-10;

    /// <summary>
    /// A map that is right for the independent values alone, and only marks the others. It is quickly made.
    /// </summary>
    public static InputMap OfIndependent(RandomInputs inputs, InputSpace space) =>
        new(
            [.. inputs.Units],
            Repeating<ScoreTable>.Of(space.Laws),
            [.. inputs.Dependences.Select(dependence => dependence is null ? null : Array.Empty<double[]>())]
        );

    public static InputMap Of(RandomInputs inputs, InputSpace space)
    {
        (ScoreTable[] laws, var map) = ([.. space.Laws], OfIndependent(inputs, space));
        foreach ((int index, var dependence) in inputs.Dependences.Index().Where(unit => unit.Item is not null))
        {
            map.Inverses[index] = Invert(dependence!, laws.AsSpan(map.Units[index].Offset, dependence!.Length));
        }

        return map with
        {
            Laws = Repeating<ScoreTable>.Of(laws),
        };
    }

    public string[] ValueNames() => [.. Units.SelectMany(unit => unit.ValueNames())];

    /// <summary>The index of a value that its input cannot have, or −1.</summary>
    public int Impossible(double[] values) => Array.FindIndex(OwnScores(values), double.IsNaN);

    public double[] ScoresOf(double[] values)
    {
        double[] scores = OwnScores(values);
        foreach ((var unit, double[][]? inverse) in Units.Zip(Inverses))
        {
            double[] own = scores[unit.Offset..(unit.Offset + unit.Length)];
            inverse?.Select(row => OrderedSum.Dot(row, own)).ToArray().CopyTo(scores, unit.Offset);
        }

        return scores;
    }

    private static double[][] Invert(IDependence dependence, Span<ScoreTable> laws)
    {
        double[] Correlated(int mode)
        {
            double[] values = [.. Enumerable.Range(0, dependence.Length).Select(i => i == mode ? 1.0 : 0)];
            dependence.Correlate(values);
            return values;
        }

        double[] centre = Correlated(-1);
        var factor = Matrix<double>.Build.DenseOfColumns(
            centre.Select((_, mode) => Correlated(mode).Zip(centre, (moved, at) => moved - at))
        );
        var deviations = factor.RowNorms(2);
        for (int i = 0; i < laws.Length; i++)
        {
            laws[i] = ScoreTable.Of(score => dependence.Entry(i, centre[i] + (deviations[i] * score)));
        }

        factor.MapIndexedInplace((row, _, entry) => deviations[row] > 0 ? entry / deviations[row] : 0);
        var square =
            factor.TransposeThisAndMultiply(factor) + (LeastVariance * Matrix<double>.Build.DenseIdentity(laws.Length));
        return square.Cholesky().Solve(factor.Transpose()).ToRowArrays();
    }

    private double[] OwnScores(double[] values) => [.. values.Select((value, i) => Laws.At(i).ScoreOf(value))];
}
