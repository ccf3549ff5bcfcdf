using System.Numerics.Tensors;
using HpMlmc.Results;
using HpMlmc.Statistics;

namespace HpMlmc;

/// <summary>
/// The quantities as polynomials in the inputs, fitted to a run's solves. It needs no solver, and is thread-safe.
/// </summary>
public sealed class FittedModel
{
    private readonly Lazy<StoredFit> _stored;

    internal FittedModel(Func<StoredFit> fit) => _stored = new(fit);

    /// <summary>The level whose solves it predicts, which is the finest that the run has used.</summary>
    public int Level => Stored.Level;

    internal StoredFit Stored => _stored.Value;

    /// <summary>Predicts a quantity.</summary>
    /// <param name="input">A value of each input, as in <c>new InputSample(("a", 0.5), ("z", 1))</c>.</param>
    /// <param name="quantity">The quantity's name, or null for the first.</param>
    /// <exception cref="ArgumentException">
    /// An input is missing, or has a value that its distribution does not.
    /// </exception>
    /// <exception cref="KeyNotFoundException">There is no such quantity.</exception>
    public Prediction Predict(InputSample input, string? quantity = null)
    {
        var (fit, map) = (Of(quantity), Stored.Inputs);
        double[] given = input.ValuesAs(map.Units);
        if (map.Impossible(given) is >= 0 and var at)
        {
            throw new ArgumentException(
                Invariant($"The distribution of '{map.ValueNames()[at]}' does not reach the value {given[at]}."),
                nameof(input)
            );
        }

        var point = new PointTable(Stored.Families.Each(), [map.ScoresOf(given)]);
        double[] terms =
        [
            .. fit.Terms.Select(term => point.At(new([.. term.Chunk(2).Select(factor => (factor[0], factor[1]))]))[0]),
        ];
        double[][] versions = [.. fit.Versions.Select(_ => new double[fit.Misses.Length])];
        foreach ((double[] sum, var coefficients) in versions.Zip(fit.Versions))
        {
            for (int term = 0; term < terms.Length; term++)
            {
                TensorPrimitives.MultiplyAdd(coefficients.AsSpan(term * sum.Length, sum.Length), terms[term], sum, sum);
            }
        }

        // The fits share most of their solves, so by the jackknife their squares about the mean are summed.
        double[] values = [.. fit.Misses.Select((_, i) => versions.Average(version => version[i]))];
        double Error(double miss, int i) =>
            Math.Max(miss, Math.Sqrt(versions.Sum(version => Math.Pow(version[i] - values[i], 2))));
        return new([.. values], [.. fit.Misses.Select(Error)]);
    }

    /// <summary>
    /// The shares of the variance that two inputs cause together and neither alone, the greatest first. They are named
    /// as in "pair a and b". With more than 8 inputs, only the 28 greatest that the fit has found are listed.
    /// </summary>
    /// <param name="quantity">The quantity's name, or null for the first.</param>
    /// <exception cref="KeyNotFoundException">There is no such quantity.</exception>
    public IReadOnlyList<StatisticEstimate> PairIndices(string? quantity = null) =>
        Array.AsReadOnly(Of(quantity).Pairs);

    private QuantityFit Of(string? name) =>
        Array.Find(Stored.Quantities, fit => name is null || fit.Name == name)
        ?? throw new KeyNotFoundException(
            $"There is no quantity '{name}', only '{string.Join("', '", Stored.Quantities.Select(fit => fit.Name))}'."
        );
}
