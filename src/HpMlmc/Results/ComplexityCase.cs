namespace HpMlmc;

/// <summary>The cases of the complexity theorem of hp-multilevel Monte Carlo.</summary>
public enum ComplexityCase
{
    /// <summary>κ₂·(q₀+1) &gt; γ₁: variance falls faster than work grows, and the total work grows as ε⁻².</summary>
    Optimal,

    /// <summary>κ₂·(q₀+1) is within 5% of γ₁: the total work grows as ε⁻²·log²ε.</summary>
    Borderline,

    /// <summary>κ₂·(q₀+1) &lt; γ₁: the fine levels take most of the work, which grows faster than ε⁻².</summary>
    FineLevelsDominate,
}
