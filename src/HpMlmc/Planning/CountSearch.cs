using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>Finds counts that meet one goal for little work, among the steps that the designs offer.</summary>
/// <remarks>It starts from the least counts, which each term has or is already promised.</remarks>
internal sealed class CountSearch(IReadOnlyList<IPlannedDesign> designs, Forecast[] terms, SampleCounts[] least)
{
    /// <summary>The share by which a step adds to a count that may be any number.</summary>
    public const double Step = 0.25;

    // Aiming below the limit spares the iterations that would only make up for noise.
    private const double Aim = 1 / Tuning.Slack;

    private readonly SampleCounts[] _counts = [.. least];

    public SampleCounts[] Find()
    {
        (SampleCounts Counts, double Yield)[] steps = [.. _counts.Select((_, term) => BestStep(term))];
        while (Variance() > Aim)
        {
            int best = steps.Index().MaxBy(step => step.Item.Yield).Index;
            _counts[best] = steps[best].Counts;
            steps[best] = BestStep(best);
        }

        // A doubling overshoots, so each term gives back what it can, the costliest first.
        double Added(int term) => (_counts[term].Total - least[term].Total) * terms[term].Cost.Work;
        foreach (int term in Enumerable.Range(0, terms.Length).OrderByDescending(Added))
        {
            double allowed = terms[term].VarianceAt(_counts[term]) + Math.Max(0, Aim - Variance());
            _counts[term] = designs
                .SelectMany(design => design.Candidates(terms[term], least[term], _counts[term].Total, allowed))
                .Where(counts => terms[term].VarianceAt(counts) <= allowed)
                .Prepend(_counts[term])
                .MinBy(counts => counts.Total)!;
        }

        return _counts;
    }

    private double Variance() => terms.Select((term, i) => term.VarianceAt(_counts[i])).Sum();

    /// <summary>The step that cuts a term's variance most for its work, and that ratio.</summary>
    private (SampleCounts Counts, double Yield) BestStep(int term)
    {
        var (now, forecast) = (_counts[term], terms[term]);
        double variance = forecast.VarianceAt(now);
        double Yield(SampleCounts counts) =>
            (variance - forecast.VarianceAt(counts)) / (Math.Max(counts.Total - now.Total, 0.5) * forecast.Cost.Work);
        return variance == 0
            ? (now, 0)
            : designs
                .Select(design => design.Step(forecast, least[term], now))
                .Select(counts => (counts, Yield: Yield(counts)))
                .MaxBy(step => step.Yield);
    }
}
