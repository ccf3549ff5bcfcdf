namespace HpMlmc.Analysis.Table;

/// <summary>What the kept samples say of one requested statistic.</summary>
internal interface ITableStatistic
{
    /// <summary>What the run must meet for it. There is nothing if it has no tolerance.</summary>
    IEnumerable<Demand> Demands { get; }

    /// <summary>Its figures, as the result lists them.</summary>
    IEnumerable<StatisticEstimate> Estimates { get; }
}
