namespace HpMlmc;

/// <summary>Maps a solution to the scalar, vector or field whose mean and variance are wanted.</summary>
/// <remarks>
/// A scalar needs <see cref="Evaluate"/> alone. A vector adds <see cref="GetSpace"/>, and a field that grows with the
/// level adds <see cref="Prolong"/>. The members are called from as many threads at once as the solver allows solves.
/// </remarks>
/// <typeparam name="TSolution">What the solver returns.</typeparam>
public interface IQuantityOfInterest<in TSolution>
{
    /// <summary>The name in the result.</summary>
    string Name => Quantity.DefaultName;

    /// <summary>How many values the quantity has on a level, where they lie, and the weights of their norm.</summary>
    /// <param name="level">The level.</param>
    QuantitySpace GetSpace(int level) => QuantitySpace.Scalar;

    /// <summary>Computes the quantity.</summary>
    /// <param name="level">The level of the solution.</param>
    /// <param name="solution">The solution.</param>
    /// <param name="values">
    /// Receives every value of the level's space. One that is left out, or not finite, fails the sample.
    /// </param>
    void Evaluate(int level, TSolution solution, Span<double> values);

    /// <summary>
    /// Carries values into a level's space from the level below. It must be linear. The default copies them.
    /// </summary>
    /// <param name="level">The finer of the two levels.</param>
    /// <param name="coarse">Values in the space of <paramref name="level"/> − 1.</param>
    /// <param name="fine">Receives them in the space of <paramref name="level"/>.</param>
    void Prolong(int level, ReadOnlySpan<double> coarse, Span<double> fine)
    {
        if (coarse.Length != fine.Length)
        {
            throw new NotSupportedException(
                $"Quantity '{Name}' has {coarse.Length} values on level {level - 1} and {fine.Length} on level "
                    + $"{level}, so it must implement {nameof(Prolong)}."
            );
        }

        coarse.CopyTo(fine);
    }

    /// <summary>The space in which the result is given. By default it is that of <see cref="GetSpace"/>.</summary>
    /// <remarks>
    /// The variance of a field of degree q has degree 2q, so it is carried across levels exactly only from 2q + 1
    /// points per direction. Such a field is evaluated at those points and given, through <see cref="ToOutput"/>, at
    /// its own q + 1 nodes.
    /// </remarks>
    /// <param name="level">The finest level of the estimate.</param>
    QuantitySpace GetOutputSpace(int level) => GetSpace(level);

    /// <summary>
    /// Carries an estimated mean or variance into the output space. It must be linear. The default copies it.
    /// </summary>
    /// <param name="level">The finest level of the estimate.</param>
    /// <param name="values">Values in the space of <see cref="GetSpace"/>.</param>
    /// <param name="output">Receives them in the space of <see cref="GetOutputSpace"/>.</param>
    void ToOutput(int level, ReadOnlySpan<double> values, Span<double> output) => values.CopyTo(output);
}
