namespace HpMlmc.Analysis;

/// <summary>How much the means of a level's replicates scatter, for one quantity.</summary>
/// <param name="Points">The points n of a replicate.</param>
/// <param name="Variance">The variance of one replicate's mean.</param>
internal sealed record ReplicateScatter(long Points, double Variance)
{
    /// <summary>The scatter that some replicates show.</summary>
    /// <param name="replicates">The replicates.</param>
    /// <param name="observed">The sample variance of their means.</param>
    /// <param name="variance">The variance σ² of single samples.</param>
    /// <param name="kurtosis">The kurtosis κ of single samples.</param>
    public static ReplicateScatter Of(ReplicateSet replicates, double observed, double variance, double kurtosis)
    {
        // No continuous integrand has a variance far below σ²/n³. Means that agree better come from flat pieces, whose
        // edge no replicate has crossed yet. That allows for one jump, of about σ·√κ, among all the points.
        double points = replicates.Points;
        bool isFlat = observed < 0.1 * variance / (points * points * points);
        double oneJump = Math.Max(kurtosis, 3) * (variance / (replicates.Count * points * points));
        return new ReplicateScatter(replicates.Points, isFlat ? Math.Max(observed, oneJump) : observed);
    }

    /// <summary>
    /// The variance of the mean of R replicates, given their scatter: that of Student's t, s²/R·(R − 1)/(R − 3).
    /// A run tends to stop when s² is small by chance, and s²/R alone would then be too small.
    /// </summary>
    public static double OfMean(double variance, double replicates) => variance / replicates * ((replicates - 1) / (replicates - 3));
}
