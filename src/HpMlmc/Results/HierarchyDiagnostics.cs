namespace HpMlmc;

/// <summary>How well a hierarchy suits a quantity. A figure is null where the levels are too few to tell.</summary>
/// <remarks>Rates are least-squares fits in the mesh size h and the order q + 1 of <see cref="LevelInfo"/>.</remarks>
public sealed record HierarchyDiagnostics
{
    /// <summary>κ₁ in ‖mean of the correction‖ ∝ h^(κ₁·(q+1)), fitted to the corrections in the sum.</summary>
    public double? BiasRate { get; init; }

    /// <summary>κ₂ in variance of the correction ∝ h^(κ₂·(q+1)), fitted to the corrections in the sum.</summary>
    public double? VarianceRate { get; init; }

    /// <summary>γ₁ in work of a solve ∝ ((q+1)/h)^γ₁, fitted to all levels.</summary>
    public double? WorkRate { get; init; }

    /// <summary>The case of the complexity theorem that the rates fall under.</summary>
    public ComplexityCase? Complexity { get; init; }

    /// <summary>The p in work ∝ ε^(−p) that the theorem gives for plain sampling.</summary>
    public double? WorkExponent { get; init; }

    /// <summary>
    /// How many levels, at least 3, the fitted bias needs to fall to its share of the tolerance. It is more than those
    /// at hand exactly if the reported bias is beyond that share, and null if that bias is unknown.
    /// </summary>
    public int? LevelsNeeded { get; init; }

    /// <summary>
    /// The work that plain Monte Carlo on the finest level would take for the same statistical error.
    /// </summary>
    public double? MonteCarloWork { get; init; }

    /// <summary><see cref="MonteCarloWork"/> over the work spent.</summary>
    public double? Saving { get; init; }
}
