namespace HpMlmc.Analysis;

/// <summary>The bias left after the finest level, extrapolated from the last three corrections.</summary>
/// <param name="Size">The bias, or null if it is unknown.</param>
/// <param name="Decay">The ratio of one correction to the one before, or null with too few levels.</param>
/// <param name="IsStated">Whether the ratio is the solver's.</param>
/// <param name="StalledLevels">How many of the finest corrections in a row are no smaller than the one before.</param>
/// <param name="Doubtful">Levels whose correction may be noise or a bias that stalls, which more samples would settle.</param>
internal sealed record BiasEstimate(double? Size, double? Decay, bool IsStated, int StalledLevels, IReadOnlyList<int> Doubtful)
{
    /// <summary>Above this ratio the extrapolation multiplies every error in the corrections.</summary>
    public const double SlowDecay = 0.7071067811865476;

    private const double FastestDecay = 1.0 / 16;
    private const double StalledDecay = 0.98;

    // A correction within three standard errors of zero shows no ratio; first order is assumed for it.
    private const double Resolved = 3;
    private const double Suspicious = 1.5;
    private const double AssumedDecay = 0.5;

    /// <summary>Extrapolates the corrections above level 0, whose own mean is the quantity and says nothing of the bias.</summary>
    public static BiasEstimate Of(IReadOnlyList<CorrectionState> levels, double? statedDecay)
    {
        int finest = levels.Count - 1;
        if (finest < (statedDecay is null ? 2 : 1) || levels.Any(level => double.IsInfinity(level.ErrorVariance)))
        {
            return new BiasEstimate(null, null, false, 0, []);
        }

        double Size(int l) => Math.Max(levels[l].MeanNorm, levels[l].StandardError) is var size && size > levels[l].Rounding ? size : 0;
        double Observed(int l) => Size(l) == 0 ? 0 : Size(l) / Size(l - 1);
        bool Exceeds(int l, double errors) => levels[l].MeanNorm > errors * levels[l].StandardError;
        double Ratio(int l) => Exceeds(l, Resolved) ? Observed(l) : Math.Min(Observed(l), AssumedDecay);

        int[] withRatio = [.. Enumerable.Range(2, finest - 1).Reverse()];
        int stalled = withRatio.TakeWhile(l => Ratio(l) >= StalledDecay).Count();
        double observed = withRatio.Take(2).Select(Ratio).Append(FastestDecay).Max();
        if (observed >= StalledDecay)
        {
            return new BiasEstimate(null, observed, false, stalled, []);
        }

        double decay = statedDecay ?? observed;
        double bias = Enumerable.Range(0, Math.Min(3, finest)).Max(j => Math.Pow(decay, j + 1) / (1 - decay) * Size(finest - j));
        int[] doubtful = [.. withRatio.Take(2).Where(l => Observed(l) > SlowDecay && Exceeds(l, Suspicious) && !Exceeds(l, Resolved))];
        return new BiasEstimate(bias, decay, statedDecay is not null, stalled, doubtful);
    }
}
