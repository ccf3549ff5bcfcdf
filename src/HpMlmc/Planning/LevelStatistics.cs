namespace HpMlmc;

/// <summary>What the samples so far say of one level's correction.</summary>
public sealed record LevelStatistics
{
    /// <summary>The samples that the figures come from.</summary>
    public required long Samples { get; init; }

    /// <summary>The variance σ_l² of the correction.</summary>
    public required double Variance { get; init; }

    /// <summary>The mean work w_l of a sample, fine plus coarse, in any unit.</summary>
    public required double Work { get; init; }

    /// <summary>
    /// The correction's excess kurtosis. A negative one counts as 0, because few samples understate it.
    /// </summary>
    public double ExcessKurtosis { get; init; }

    /// <summary>The standard deviation of a sample's work.</summary>
    public double WorkDeviation { get; init; }
}
