using HpMlmc.Analysis.Fitting;
using HpMlmc.ErrorModel;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis;

/// <summary>
/// A statistic as a sum of one term a level. The error model and the planner know no more of it than this.
/// </summary>
internal interface ITelescopingSum
{
    /// <inheritdoc cref="LevelSamples.JumpSize"/>
    double? JumpSize => null;

    /// <summary>
    /// What each level adds to a single number that is not the sum of its terms, which then give only its scatter.
    /// </summary>
    IReadOnlyList<double>? Increments => null;

    /// <summary>Where the values of a level's term lie.</summary>
    QuantitySpace Space(LevelState level);

    /// <summary>Carries the sum of the terms below into a level's space.</summary>
    void Prolong(LevelState level, ReadOnlySpan<double> below, Span<double> values);

    /// <summary>How single samples' contributions to a level's term scatter.</summary>
    Scatter SingleScatter(LevelState level);

    /// <summary>Whether no sample has told the level from the one below.</summary>
    bool IsTied(LevelState level);

    /// <inheritdoc cref="LevelSamples.IsFlat"/>
    bool IsFlat(LevelState level);

    /// <inheritdoc cref="LevelSamples.LooksLikeIndicator"/>
    bool LooksLikeIndicator(LevelState level) => false;

    /// <summary>The size below which a level's term is only the rounding of doubles.</summary>
    double Rounding(LevelState level);

    /// <summary>
    /// How far the statistic may be off if a solver of low precision gets each value wrong by some share of it.
    /// </summary>
    /// <param name="share">The solver's relative rounding.</param>
    /// <param name="space">Where the estimate's values lie.</param>
    /// <param name="values">The estimate.</param>
    double EffectOfRounding(double share, QuantitySpace space, double[] values);

    /// <summary>Estimates a level's term from its independent samples.</summary>
    void Term(LevelState level, SampleBlock plain, Span<double> values);

    /// <summary>Estimates a level's term from one replicate. The mean over the replicates must be unbiased.</summary>
    void ReplicateTerm(LevelState level, SampleBlock replicate, Span<double> values);

    /// <summary>Estimates a level's term from its fit points, or gives null if the statistic is never fitted.</summary>
    FittedTerm? Fit(LevelState level, FitPoints points) => null;
}
