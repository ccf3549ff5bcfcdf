using HpMlmc.Reporting.Content;

namespace HpMlmc.Reporting.Pages;

/// <summary>
/// What a report opens with: whether the run converged, each answer with its error, and the warnings.
/// </summary>
internal static class Verdict
{
    public static IEnumerable<Block> Of(MlmcResult result) =>
        [
            new Banner(ToneOf(result), Status(result), result.Message),
            .. result
                .Quantities.Select(quantity => new Headline([.. StatisticBlocks.Headlines(quantity)]))
                .Where(headline => headline.Tiles.Count > 0),
            .. result.Quantities.Select(quantity => new Answer(quantity, [.. Values(quantity), .. Errors(quantity)])),
            .. Unseen(result.UnseenShare),
            .. result.Warnings.Select(warning => new Banner(Tone.Warning, "Warning", warning.Message)),
        ];

    public static string Status(MlmcResult result) =>
        result.StopReason switch
        {
            StopReason.Converged => "Converged",
            StopReason.Running => "Not converged: unfinished",
            StopReason.Pilot => "Not converged: a pilot run",
            _ => "Not converged",
        };

    public static bool HasEstimate(QuantityEstimate quantity) =>
        quantity.Means.Length == quantity.Space.Length && quantity.Means.Any(double.IsFinite);

    /// <summary>The mean of a single number, or the norm of the mean of several.</summary>
    public static double Size(QuantityEstimate quantity) =>
        !HasEstimate(quantity) ? double.NaN
        : quantity.Means.Length == 1 ? quantity.Mean
        : quantity.Space.Norm(quantity.Means.AsSpan());

    /// <summary>The standard deviation of a single number, or the norm of that of several.</summary>
    public static double Spread(QuantityEstimate quantity) =>
        quantity.Variances.Length != quantity.Space.Length ? double.NaN
        : quantity.Variances.Length == 1 ? quantity.StandardDeviation
        : quantity.Space.Norm(quantity.StandardDeviations.AsSpan());

    private static Tone ToneOf(MlmcResult result) =>
        result.Converged ? Tone.Good
        : result.StopReason is StopReason.Running or StopReason.Pilot ? Tone.Warning
        : Tone.Bad;

    private static IEnumerable<Block> Unseen(double? share) =>
        share switch
        {
            < 1 =>
            [
                new Note(
                    $"A feature on under {Numbers.Digits(100 * share.Value, 2)}% of the inputs, such as a narrow "
                        + "resonance, may have escaped every solve (at 95% confidence). No error here includes it."
                ),
            ],
            >= 1 => [new Note("The solves are too few to rule out an unseen feature on any share of the inputs.")],
            _ => [],
        };

    private static IEnumerable<Tile> Values(QuantityEstimate quantity)
    {
        bool isSingle = quantity.Space.Length == 1;
        bool hasError = double.IsFinite(quantity.Error);
        string mean = Numbers.Within(Size(quantity), hasError ? quantity.Error : quantity.StatisticalError);
        string what = isSingle ? "mean" : $"norm of the mean of {Numbers.Count(quantity.Space.Length)} values";
        what += quantity.TruthLevel is { } level ? Invariant($" on level {level}") : "";
        yield return !HasEstimate(quantity) ? new Tile(quantity.Name, "no estimate", "no sample has finished")
        : hasError ? new Tile(quantity.Name, $"{mean} ± {Numbers.Digits(quantity.Error, 2)}", $"{what} ± its error")
        : new Tile(quantity.Name, mean, $"{what}, with unknown error");
        yield return quantity.Margin is not { } margin || !HasEstimate(quantity)
            ? new Tile("95% interval", "unknown", "")
        : isSingle
            ? new Tile(
                "95% interval",
                $"{Numbers.Within(quantity.Interval.Lower, margin)} to "
                    + $"{Numbers.Within(quantity.Interval.Upper, margin)}",
                "with the bias"
            )
        : new Tile("95% interval", $"± {Numbers.Digits(margin, 2)}", "in the norm, with the bias");
        yield return Deviation(quantity);
    }

    private static Tile Deviation(QuantityEstimate quantity)
    {
        const string Name = "Standard deviation";
        string where = quantity.Space.Length == 1 ? "of the quantity" : "in the norm";
        return quantity switch
        {
            { VarianceIsUnresolved: true } => new Tile(Name, "unresolved", "the variance cannot be told from zero"),
            { StandardDeviationEstimate: { Error: < double.PositiveInfinity } deviation } => new Tile(
                Name,
                $"{Numbers.Within(deviation.Value, deviation.Error)} ± {Numbers.Digits(deviation.Error, 2)}",
                where
            ),
            _ => new Tile(Name, Numbers.Short(Spread(quantity)), where),
        };
    }

    private static IEnumerable<Tile> Errors(QuantityEstimate quantity)
    {
        yield return new Tile("Statistical error", Numbers.Short(quantity.StatisticalError), "one standard error");
        yield return new Tile(
            "Bias",
            Numbers.Short(quantity.BiasEstimate),
            quantity is { BiasEstimate: not null, BiasDecay: { } decay }
                    ? $"{(quantity.BiasDecayIsStated ? "stated" : "observed")} decay {Numbers.Digits(decay, 2)}"
                : quantity is { BiasEstimate: not null, TruthLevel: { } level }
                    ? Invariant($"level {level} is declared the truth")
                : "the levels cannot tell"
        );

        // Converged speaks of all the quantity's tolerances, so a statistic that fell short says nothing of the mean.
        bool hasOthers = StatisticBlocks.Headlines(quantity).Any();
        string status =
            quantity.Converged ? "met"
            : hasOthers && quantity.Error <= quantity.Tolerance ? "the mean's error is within it"
            : "not met";
        yield return quantity.Tolerance is { } tolerance
            ? new Tile("Tolerance", Numbers.Short(tolerance), status)
            : new Tile("Tolerance", "none", hasOthers ? "on the mean" : "");
    }
}
