using HpMlmc.ErrorModel;

namespace HpMlmc.Analysis.Fitted;

/// <summary>A number that a model and its solves give.</summary>
/// <param name="Value">The number.</param>
/// <param name="Increments">How far each of the model's levels has moved it. That of the first is not used.</param>
/// <param name="Variances">What each level adds to its variance.</param>
internal sealed record Answer(double Value, double[] Increments, double[] Variances)
{
    /// <summary>The part of the variance that more points of the model's own would remove, with no solve.</summary>
    public double CloudVariance { get; init; }

    /// <summary>How far it may be off if a solver gets each value wrong by some share of it.</summary>
    public Func<double, double> Rounding { get; init; } = _ => 0;

    public FitNeeds? Needs { get; init; }

    /// <summary>It as a sum with one term for each level of the run.</summary>
    /// <param name="quantity">The quantity.</param>
    /// <param name="ofCorrections">The answer by the plain corrections, if the run's terms are others.</param>
    public SumEstimate Estimate(QuantityState quantity, Answer? ofCorrections)
    {
        GroupState[] groups = [.. quantity.Terms.Where(term => !term.IsLeftOut).Select(term => term.Samples)];
        var own = groups.Zip(Variances).ToDictionary();
        double[] increments = [.. quantity.Terms.Select(term => groups.IndexOf(term.Samples) is > 0 and var at ? Increments[at] : 0)];
        increments[0] = Value - increments.Sum();
        double VarianceOf(GroupState group) => own.TryGetValue(group, out double variance) ? variance : ofCorrections?.Variances[group.Group.Level] ?? 0;
        var sum = new Sum(quantity, this, VarianceOf, increments);
        var plain = ofCorrections is null
            ? null
            : new SumEstimate(
                new Sum(quantity, ofCorrections, group => ofCorrections.Variances[group.Group.Level], ofCorrections.Increments),
                [.. quantity.Reached.Select(group => new Term(group))],
                quantity.Assumptions
            );
        return new(sum, quantity.Terms, quantity.Assumptions, plain?.Error.Bias);
    }

    private sealed class Sum(QuantityState quantity, Answer answer, Func<GroupState, double> varianceOf, double[] increments) : ITelescopingSum
    {
        public int Quantity => quantity.Index;

        public IReadOnlyList<double> Increments => increments;

        public TermSamples Seen(GroupState group)
        {
            (int solves, double variance) = (Math.Max(1, group.Solves(quantity.Study).Count), varianceOf(group));
            return new(group.Counts, new(solves * variance)) { Level = group.Group.Level, Fit = new(new(solves), variance) };
        }

        // The model has the weights in it.
        public double Scale(double weight) => 1;

        public QuantitySpace Space(GroupState group) => QuantitySpace.Scalar;

        public void Prolong(GroupState group, ReadOnlySpan<double> below, Span<double> values) => below.CopyTo(values);

        // A fit's own sums lose a few digits more than one difference does.
        public double Rounding(GroupState group) => group.Group.Coarse is null ? 0 : answer.Rounding(CorrectionState.RoundingOfSums);

        public double EffectOfRounding(double share, QuantitySpace space, double[] values) => answer.Rounding(share);

        public double[] Term(GroupState group, Sampling.SampleBlock samples) => [increments[group.Group.Level]];
    }
}
