namespace HpMlmc.Models;

/// <summary>What a <see cref="Statistic"/> asks for.</summary>
internal enum StatisticKind
{
    Variance,
    StandardDeviation,
}
