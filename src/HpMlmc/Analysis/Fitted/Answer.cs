using HpMlmc.ErrorModel;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitted;

/// <summary>A number that a model and its solves give.</summary>
/// <param name="Value">The number.</param>
/// <param name="Increments">How far each of the model's levels has moved it. That of the first is not used.</param>
/// <param name="Variances">What each level adds to its variance.</param>
internal sealed record Answer(double Value, double[] Increments, double[] Variances)
{
    /// <summary>The variance of each increment. What a level adds to the number's may be more.</summary>
    public double[] IncrementVariances
    {
        get => field ?? Variances;
        init;
    }

    /// <summary>The part of the variance that more points of the model's own would remove, with no solve.</summary>
    public double CloudVariance { get; init; }

    /// <summary>What the base adds to the variance, but for what no solve has looked at.</summary>
    public double BaseVariance { get; init; }

    /// <summary>How far it may be off if a solver gets each value wrong by some share of it.</summary>
    public Func<double, double> Rounding { get; init; } = _ => 0;

    public FitNeeds? Needs { get; init; }

    /// <summary>The least and the most that skipped solves may add to it, or null if there are none.</summary>
    public (double Least, double Most)? Skipped { get; init; }

    /// <summary>The threshold, if it is the probability of a tail.</summary>
    public Threshold? At { get; init; }

    /// <summary>Where solves have passed the threshold unforeseen.</summary>
    public NormalPart[] Leads { get; init; } = [];

    /// <summary>The share of the variance that is owed to those.</summary>
    public double LeadShare { get; init; }

    /// <summary>
    /// The threshold that it rests on, and what the fit of each level may have on the wrong side of it.
    /// </summary>
    public (double Value, double[] Variances)? Threshold { get; init; }

    /// <summary>It as a sum with one term for each level of the run.</summary>
    /// <param name="quantity">The quantity.</param>
    /// <param name="ofCorrections">The answer by the plain corrections, if the run's terms are others.</param>
    public SumEstimate Estimate(QuantityState quantity, Answer? ofCorrections)
    {
        GroupState[] groups = [.. quantity.Terms.Where(term => !term.IsLeftOut).Select(term => term.Samples)];
        var own = groups.Zip(Variances).ToDictionary();
        double[] increments =
        [
            .. quantity.Terms.Select(term => groups.IndexOf(term.Samples) is > 0 and var at ? Increments[at] : 0),
        ];
        increments[0] = Value - increments.Sum();
        double VarianceOf(GroupState group) =>
            own.TryGetValue(group, out double variance) ? variance : ofCorrections?.Variances[group.Group.Level] ?? 0;
        var sum = new Sum(quantity, this, VarianceOf, increments);
        var plain = ofCorrections ?? (groups.SequenceEqual(quantity.Reached) ? this : null);
        var corrections = plain?.Increments.Zip(plain.IncrementVariances, (size, variance) =>
            Evidence(size, Math.Sqrt(variance), quantity)
        );
        double rounding = Rounding(quantity.Reached[^1].Layout.Info.Rounding ?? 0);
        return new(
            sum,
            quantity.Terms,
            quantity.Assumptions,
            new BiasEstimate(
                [.. corrections ?? []],
                plain is null && quantity.Assumptions.Truth is null ? new([]) : quantity.Assumptions,
                rounding
            )
        );
    }

    // What is no more than rounding is no sign of a bias, and a solver's own rounding is noise that never averages out.
    private Correction Evidence(double size, double error, QuantityState quantity) =>
        new(
            Math.Abs(size) > Rounding(CorrectionState.RoundingOfSums) ? size : 0,
            double.Hypot(error, 2 * Rounding(quantity.Reached.Max(level => level.Layout.Info.Rounding) ?? 0))
        );

    private sealed class Sum(
        QuantityState quantity,
        Answer answer,
        Func<GroupState, double> varianceOf,
        double[] increments
    ) : ITelescopingSum
    {
        public int Quantity => quantity.Index;

        public IReadOnlyList<double> Increments => increments;

        public TermSamples Seen(GroupState group)
        {
            // Only the solves in a tail help with it, and further ones will be placed there.
            var kept = group.Solves(quantity.Study);
            double solves = answer.Needs?.Tail is null
                ? Math.Max(1, kept.Counted)
                : Math.Min(kept.Counted, Tuning.EnoughSamples + kept.InTails);
            double variance = varianceOf(group);
            return new(group.Counts, new(solves * variance))
            {
                Level = group.Group.Level,
                Fit = new(new(solves), variance),
            };
        }

        // The model has the weights in it.
        public double Scale(double weight) => 1;

        public QuantitySpace Space(GroupState group) => QuantitySpace.Scalar;

        public void Prolong(GroupState group, ReadOnlySpan<double> below, Span<double> values) => below.CopyTo(values);

        public double EffectOfRounding(double share, QuantitySpace space, double[] values) => answer.Rounding(share);

        public double[] Term(GroupState group, Sampling.SampleBlock samples) => [increments[group.Group.Level]];
    }
}
