using HpMlmc.ErrorModel;

namespace HpMlmc.Analysis;

/// <summary>How densely the solves that the estimates rest on cover the inputs.</summary>
/// <remarks>So many random inputs n meet a feature on a share 3/n of all inputs, at 95% confidence.</remarks>
internal sealed class Coverage
{
    private readonly double? _wanted;

    public Coverage(RunState state)
    {
        // A level shows a feature only if it varies, and if the levels above are finer meshes and no other models.
        bool IsUnlike(Term above) =>
            above.Samples.Group.IsWeighted
            || above.Samples.Corrections.Any(one =>
                one.Samples >= Tuning.FewSamples && one.Variance > Tuning.LargeCorrection * one.FineVariance
            );
        bool Varies(Term term) => state.HasNoVariation || term.Samples.Corrections.Any(one => !one.IsFlat);
        int[] used = [.. state.Terms.Index().Where(term => !term.Item.IsLeftOut).Select(term => term.Index)];
        int unlike = used.Skip(1).LastOrDefault(term => IsUnlike(state.Terms[term]));
        Term = used.Where(term => term >= unlike).FirstOrDefault(term => Varies(state.Terms[term]), unlike);
        (Samples, _wanted) = (state.Terms[Term].Samples, state.Study.Options.MaxUnseenShare);

        // A solve counts only for an estimate that would notice what it has met.
        (double Visits, bool IsFitted) Of(SumEstimate estimate)
        {
            if (estimate.Samples.ElementAtOrDefault(Term) is not { } seen)
            {
                return (0, false);
            }

            var leading = Samples
                .Sets.FirstOrDefault(set =>
                    estimate.Shares[Term].ElementAtOrDefault(set.Key) > 0.5 && set.Value.Located(Samples) is not null
                )
                .Value;
            return (seen.Fit is null ? leading?.Located(Samples) : Samples.Solves(state.Study)) is { } solves
                ? (solves.LeastDensity, true)
                : (
                    Samples
                        .Sets.Where(set => set.Value.Located(Samples) is null)
                        .Sum(set => seen.Counts[set.Key].Total),
                    false
                );
        }

        var estimates = state.Targets.Select(target => target.Estimate).DefaultIfEmpty(state.Quantities[0].Mean);
        (Visits, IsFitted) = estimates.Select(Of).MinBy(one => one.Visits);
    }

    /// <summary>The cheapest term that could show a feature.</summary>
    public int Term { get; }

    public GroupState Samples { get; }

    /// <summary>Whether the estimate that has seen the least rests on a fit.</summary>
    public bool IsFitted { get; }

    public double UnseenShare => Math.Min(1, UnseenEvent.RuleOfThree / Visits);

    /// <summary>The random inputs that the options demand beyond those.</summary>
    public double Lacking =>
        UnseenShare > _wanted ? Math.Max(1, Math.Ceiling((UnseenEvent.RuleOfThree / _wanted.Value) - Visits)) : 0;

    private double Visits { get; }
}
