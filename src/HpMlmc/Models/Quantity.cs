namespace HpMlmc;

/// <summary>Makes quantities of interest from functions of the solution.</summary>
public static class Quantity
{
    /// <summary>The name in the result of a quantity that the user has not named.</summary>
    internal const string DefaultName = "Q";

    /// <summary>One number.</summary>
    /// <typeparam name="TSolution">What the solver returns.</typeparam>
    /// <param name="name">The name in the result.</param>
    /// <param name="value">Computes the number.</param>
    public static IQuantityOfInterest<TSolution> Scalar<TSolution>(string name, Func<TSolution, double> value)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(value);
        return new ScalarQuantity<TSolution>(name, value);
    }

    /// <summary>Several numbers, in the same space on every level.</summary>
    /// <typeparam name="TSolution">What the solver returns.</typeparam>
    /// <param name="name">The name in the result.</param>
    /// <param name="space">The space, such as <see cref="QuantitySpace.Vector(int)"/> or a curve.</param>
    /// <param name="values">Computes the numbers. Another count than the space's fails the sample.</param>
    public static IQuantityOfInterest<TSolution> Vector<TSolution>(
        string name,
        QuantitySpace space,
        Func<TSolution, IReadOnlyList<double>> values
    )
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(space);
        ArgumentNullException.ThrowIfNull(values);
        return new VectorQuantity<TSolution>(name, space, values);
    }

    private sealed class ScalarQuantity<TSolution>(string name, Func<TSolution, double> value)
        : IQuantityOfInterest<TSolution>
    {
        public string Name => name;

        public void Evaluate(int level, TSolution solution, Span<double> values) => values[0] = value(solution);
    }

    private sealed class VectorQuantity<TSolution>(
        string name,
        QuantitySpace space,
        Func<TSolution, IReadOnlyList<double>> compute
    ) : IQuantityOfInterest<TSolution>
    {
        public string Name => name;

        public QuantitySpace GetSpace(int level) => space;

        public void Evaluate(int level, TSolution solution, Span<double> values)
        {
            var computed = compute(solution) ?? throw new InvalidOperationException($"Quantity '{name}' is null.");
            if (computed.Count != values.Length)
            {
                throw new InvalidOperationException(
                    $"Quantity '{name}' has {computed.Count} values where its space has {values.Length}, "
                        + $"in a solve on level {level}."
                );
            }

            for (int i = 0; i < values.Length; i++)
            {
                values[i] = computed[i];
            }
        }
    }
}
