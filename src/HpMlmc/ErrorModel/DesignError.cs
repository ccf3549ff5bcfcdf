using HpMlmc.Options;

namespace HpMlmc.ErrorModel;

/// <summary>What the samples of one design show of the error of their estimate of a term.</summary>
/// <param name="Size">Those samples.</param>
/// <param name="Variance">The variance of the estimate from one copy of them.</param>
internal sealed record DesignError(Extent Size, double Variance)
{
    /// <summary>What an event between the points may add to that variance, times the square of the points.</summary>
    public double RareValue { get; init; }

    /// <summary>As how many further points the other solves count that the estimate also rests on.</summary>
    public double Given { get; init; }

    /// <summary>The p with which the variance has fallen as n^−p with the points n, if that has shown.</summary>
    public double? Rate { get; init; }

    /// <summary>The variance of single samples that the design cannot explain as smooth.</summary>
    public double Residual { get; init; } = double.PositiveInfinity;

    /// <summary>The chance that jumps make the scatter, if the design can tell more of it than the kurtosis.</summary>
    public double? JumpChance { get; init; }

    /// <summary>The variance of the estimate at another size, if it falls at a rate.</summary>
    public double VarianceAt(Extent size, double rate) =>
        (
            (Variance * Math.Pow((Size.Points + Given) / (size.Points + Given), rate))
            + (RareValue / Math.Pow(size.Points + Given, 2))
        ) / size.Copies;

    /// <summary>The error of values whose variance is larger by a factor.</summary>
    public DesignError Scaled(double factor) =>
        this with
        {
            Variance = factor * Variance,
            RareValue = factor * RareValue,
        };
}
