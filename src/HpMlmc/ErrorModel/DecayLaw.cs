namespace HpMlmc.ErrorModel;

/// <summary>How corrections follow each other.</summary>
internal enum DecayPattern
{
    /// <summary>Each is close to the one before times the ratio, as in the asymptotic range of a scheme.</summary>
    Steady,

    /// <summary>The same, with signs that alternate.</summary>
    Alternating,

    /// <summary>Only their envelope shrinks by the ratio. Error terms may cancel in any one of them.</summary>
    Erratic,
}

/// <summary>One hypothesis on how the corrections shrink.</summary>
/// <param name="Refinement">The scale x_l of each level.</param>
/// <param name="Order">The p in error ∝ x_l^p. With 0 or less the corrections never sum to a limit.</param>
/// <param name="Pattern">How closely the corrections follow it.</param>
/// <param name="Prior">Its probability before any sample.</param>
internal sealed record DecayLaw(Refinement Refinement, double Order, DecayPattern Pattern, double Prior)
{
    /// <summary>Whether the solver stated this law.</summary>
    public bool IsStated { get; init; }

    /// <summary>The ratio of a level's correction to the one before, from level 2 on.</summary>
    public double Ratio(int level) =>
        Order == 0 ? 1 : Shrink(level - 1) * (1 - Shrink(level)) / (1 - Shrink(level - 1));

    /// <summary>The ratio of a level's bias to that of the level below.</summary>
    public double Shrink(int level) => Math.Pow(Refinement.Ratio(level), Order);

    /// <summary>Follows the corrections from one level to the finest with a Kalman filter.</summary>
    /// <returns>How likely the later corrections are, and the mean and deviation of the bias that is left.</returns>
    public (double Likelihood, double Bias, double Deviation) Fit(ReadOnlySpan<Correction> corrections, int first)
    {
        bool isErratic = Pattern == DecayPattern.Erratic;
        double sign = Pattern == DecayPattern.Alternating ? -1 : 1;
        (double mean, double variance) = (corrections[first].Size, corrections[first].Error * corrections[first].Error);
        double envelope = (mean * mean) + variance;
        double likelihood = 1;

        void Predict(double ratio, double factor)
        {
            double waver = Tuning.Waver * (1 + Math.Abs(Math.Log(ratio)));
            envelope = factor * factor * Math.Max(isErratic ? envelope : 0, (mean * mean) + variance);
            (mean, variance) = isErratic
                ? (0, envelope)
                : (factor * mean, (factor * factor * variance) + (waver * waver * envelope));
        }

        for (int level = first + 1; level < corrections.Length; level++)
        {
            double ratio = Ratio(level);
            Predict(ratio, sign * ratio);
            var seen = corrections[level];
            likelihood *= seen.Likelihood(mean, variance);
            double gain = variance / (variance + (seen.Error * seen.Error));
            (mean, variance) = (
                mean + (gain * ((seen.HasSign || mean >= 0 ? seen.Size : -seen.Size) - mean)),
                gain * seen.Error * seen.Error
            );
        }

        if (Order <= 0)
        {
            return (likelihood, double.PositiveInfinity, 0);
        }

        double shrink = Shrink(corrections.Length - 1);
        double slower = isErratic ? 0 : SlowerTerm(corrections, Math.Abs(mean));
        Predict(shrink, shrink / (1 - (sign * shrink)));

        return (likelihood, Math.Abs(mean), Math.Sqrt(variance + (slower * slower)));
    }

    /// <summary>
    /// The bias that a term of first order would add. If the last ratio of the corrections is above the one before, the
    /// excess may be such a term, which takes over from a faster one.
    /// </summary>
    private double SlowerTerm(ReadOnlySpan<Correction> corrections, double last)
    {
        if (corrections is not [_, .., { Size: not 0 } earlier, var before, _])
        {
            return 0;
        }

        int finest = corrections.Length - 1;
        double foreseen = before.Size * before.Size / Math.Abs(earlier.Size) * Ratio(finest) / Ratio(finest - 1);
        static double Rest(double shrink) => shrink / (1 - shrink);
        return Math.Max(0, last - foreseen) * Math.Max(0, Rest(Refinement.Ratio(finest)) - Rest(Shrink(finest)));
    }
}
