namespace HpMlmc.Reporting;

/// <summary>One run in a comparison. Runs of the same method form one line over their tolerances.</summary>
public sealed class ComparedRun
{
    /// <summary>Names a run's method, and compares it by its first quantity.</summary>
    /// <param name="method">The name in the legends, such as "hp".</param>
    /// <param name="result">The run's result.</param>
    public ComparedRun(string method, MlmcResult result)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(method);
        ArgumentNullException.ThrowIfNull(result);
        (Method, Result) = (method, result);
        Estimate = result.Quantities.FirstOrDefault()
            ?? throw new ArgumentException("The result has no quantity.", nameof(result));
    }

    /// <summary>The name in the legends.</summary>
    public string Method { get; }

    /// <summary>The run's result.</summary>
    public MlmcResult Result { get; }

    /// <summary>The name of the quantity by which the run is compared. It is the first unless set.</summary>
    /// <exception cref="KeyNotFoundException">The result has no such quantity.</exception>
    public string Quantity
    {
        get => Estimate.Name;
        init => Estimate = Result[value];
    }

    /// <summary>
    /// The distance of the estimated mean from the exact one in the quantity's norm, or null where that is not known.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">It is negative or not finite.</exception>
    public double? TrueError
    {
        get;
        init =>
            field = value is null or (>= 0 and < double.PositiveInfinity)
                ? value
                : throw new ArgumentOutOfRangeException(
                    nameof(TrueError),
                    Invariant($"A true error is finite and not negative, unlike {value}.")
                );
    }

    internal QuantityEstimate Estimate { get; private init; }
}
