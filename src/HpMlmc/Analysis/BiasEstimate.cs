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

    // With fewer samples, a standard error is too rough to tell a correction from noise.
    private const int TrustedSamples = 30;

    private const double FastestDecay = 1.0 / 16;
    private const double StalledDecay = 0.98;

    // A correction within three standard errors of zero shows no ratio; first order is assumed for it.
    private const double Resolved = 3;
    private const double Suspicious = 1.5;
    private const double AssumedDecay = 0.5;

    // A slower decay counts only if it is more than sampling noise.
    private const double ProvenAbove = 0.6;

    // A handful of samples can make a ratio of 1 look this small.
    private const double SuspectAbove = 0.35;
    private const int FewSamples = 10;

    /// <summary>The last levels whose corrections differ by no more than sampling noise, so that they show no decay yet.</summary>
    public IReadOnlyList<int> Unproven { get; private init; } = [];

    /// <summary>A bias that the samples show beyond doubt, or 0. It extrapolates the last two corrections at their most favourable.</summary>
    public static double AtLeast(IReadOnlyList<CorrectionState> levels, double? statedDecay)
    {
        if (levels is not [_, .., var below, var finest] || finest.Statistics.Samples < TrustedSamples)
        {
            return 0;
        }

        double size = finest.MeanNorm - (Resolved * finest.StandardError) - finest.Rounding;
        double decay = statedDecay ?? Math.Clamp(size / (below.MeanNorm + (Resolved * below.StandardError)), FastestDecay, AssumedDecay);
        return size > 0 ? size * decay / (1 - decay) : 0;
    }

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
        double Noise(int l) => Resolved * (1 + (4.0 / levels[l].Statistics.Samples)) * levels[l].StandardError;
        bool IsUnproven(int l) => Size(l) > 0 && Size(l - 1) - Size(l) <= double.Hypot(Noise(l - 1), Noise(l));
        double Ratio(int l) => Exceeds(l, Resolved) ? Observed(l) : Math.Min(Observed(l), AssumedDecay);

        int[] withRatio = [.. Enumerable.Range(2, finest - 1).Reverse()];
        int stalled = withRatio.TakeWhile(l => Ratio(l) >= StalledDecay || (Ratio(l) > ProvenAbove && IsUnproven(l))).Count();
        double observed = withRatio.Take(2).Select(Ratio).Append(FastestDecay).Max();
        int[] unproven = [.. withRatio.Take(2).Where(IsUnproven)];
        int[] involved = [.. unproven.SelectMany(l => new[] { l - 1, l }).Distinct()];
        int[] hardlySampled = [.. withRatio.Take(2).Where(l => Ratio(l) > SuspectAbove && Exceeds(l, Resolved) && levels[l].Statistics.Samples < FewSamples)];
        if (observed >= StalledDecay || unproven.Any(l => Ratio(l) > ProvenAbove))
        {
            return new BiasEstimate(null, observed, false, stalled, hardlySampled) { Unproven = involved };
        }

        double decay = statedDecay ?? observed;
        double bias = Enumerable.Range(0, Math.Min(3, finest)).Max(j => Math.Pow(decay, j + 1) / (1 - decay) * Size(finest - j));
        int[] doubtful = [.. withRatio.Take(2).Where(l => Observed(l) > SlowDecay && Exceeds(l, Suspicious) && !Exceeds(l, Resolved))];
        return new BiasEstimate(bias, decay, statedDecay is not null, stalled, [.. doubtful, .. hardlySampled]) { Unproven = involved };
    }
}
