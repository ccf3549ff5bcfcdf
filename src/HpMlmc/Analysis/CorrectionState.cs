namespace HpMlmc.Analysis;

/// <summary>One level's correction to one quantity, reduced to numbers in the quantity's norm.</summary>
internal sealed record CorrectionState
{
    /// <summary>The figures of single samples, as the optimizer takes them.</summary>
    public required LevelStatistics Statistics { get; init; }

    public required double MeanNorm { get; init; }

    /// <summary>The variance of the level's estimated mean: σ²/M for plain samples, and infinite with fewer than two.</summary>
    public required double ErrorVariance { get; init; }

    /// <summary>The scatter of the replicates' means, or null where sampling is plain.</summary>
    public ReplicateScatter? Scatter { get; init; }

    /// <summary>The variance of the level's own values, not of their correction.</summary>
    public required double FineVariance { get; init; }

    /// <summary>The size below which a correction is nothing but the rounding of the values that it is the difference of.</summary>
    public required double Rounding { get; init; }

    public double StandardError => Math.Sqrt(ErrorVariance);

    /// <summary>Whether all samples are equal. Ignoring rounding keeps this so when a constant is added to the quantity.</summary>
    public bool IsConstant => Math.Sqrt(Statistics.Variance) <= Rounding;
}
