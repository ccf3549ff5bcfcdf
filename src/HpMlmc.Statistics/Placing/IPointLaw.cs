namespace HpMlmc.Statistics;

/// <summary>A law that points in normal scores were drawn from.</summary>
internal interface IPointLaw
{
    /// <summary>The share of its points that were placed in tails.</summary>
    double TailShare { get; }

    /// <summary>Its density over that of the inputs, or only what the points in tails add to that.</summary>
    double Ratio(double[] scores, bool ofTailsAlone = false);

    /// <summary>The least of that ratio, but for inputs more extreme than <see cref="NormalPart.MostScore"/>.</summary>
    double LeastRatio();

    /// <inheritdoc cref="NormalPart.ChanceBeyond"/>
    double ChanceBeyond(double distance);
}
