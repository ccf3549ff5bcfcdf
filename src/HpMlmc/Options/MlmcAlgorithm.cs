namespace HpMlmc;

/// <summary>How levels and samples are chosen.</summary>
public enum MlmcAlgorithm
{
    /// <summary>
    /// Starts with three levels and adds more until the bias is small enough. Approaches the sample counts from their
    /// lower confidence bounds, so that few samples are wasted.
    /// </summary>
    ConfidenceIntervals,

    /// <summary>Uses all levels from the start, and goes straight to the estimated sample counts.</summary>
    FixedLevels,
}
