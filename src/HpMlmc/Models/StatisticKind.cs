namespace HpMlmc.Models;

/// <summary>What a <see cref="Statistic"/> asks for. The names are part of the stored format.</summary>
internal enum StatisticKind
{
    Variance,
    StandardDeviation,
    ProbabilityAbove,
    ProbabilityBelow,
    Quantile,
    Cvar,
    Distribution,
    SobolIndices,
}
