namespace HpMlmc.ErrorModel;

/// <summary>How independent values scatter: single samples, or the means of replicates.</summary>
/// <param name="Variance">Their sample variance.</param>
/// <param name="Kurtosis">Their sample kurtosis κ.</param>
internal readonly record struct Scatter(double Variance, double Kurtosis = Scatter.NormalKurtosis)
{
    public const double NormalKurtosis = 3;

    /// <summary>No distribution has a smaller kurtosis, though an estimate from a few values can.</summary>
    public const double LeastKurtosis = 1;

    /// <summary>Whether rare events make the scatter.</summary>
    public bool HasEvents => Kurtosis > Tuning.KurtosisOfEvents;

    /// <summary>The kurtosis, but at least that of a normal distribution, since few values understate it.</summary>
    public double Tails => Math.Max(Kurtosis, NormalKurtosis);

    /// <summary>The share of the kurtosis that a normal distribution does not explain, and rare values do.</summary>
    public double RareShare => 1 - (NormalKurtosis / Tails);

    /// <summary>
    /// The variance to reckon with, given that it was estimated from so many values. A run tends to stop when the
    /// estimate is small by chance. So it is raised by Student's correction, and by the doubt that long tails add.
    /// </summary>
    public double Expected(double count)
    {
        // This is Student's ν/(ν − 2) to first order. It stays finite for three values, whose variance counts fourfold.
        double degrees = Math.Max(count - 1, 2);
        double student = degrees / (degrees - 1);
        return Variance * ((student * student) + ((Tails - NormalKurtosis) / count));
    }
}
