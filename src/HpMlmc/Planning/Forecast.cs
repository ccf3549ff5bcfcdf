using HpMlmc.ErrorModel;
using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>Foretells a term's variance at other counts, as a share of what one goal allows.</summary>
/// <param name="Error">The term's error.</param>
/// <param name="Cost">What its samples cost.</param>
/// <param name="Rates">How fast the variance falls with the points of each design.</param>
/// <param name="Allowed">The standard error that the goal allows all terms together.</param>
internal sealed record Forecast(TermError Error, TermCost Cost, double[] Rates, double Allowed)
{
    // An error this far below the samples' scatter is beyond any reach, and short of overflow.
    private const double LeastError = 1e-20;

    // A fit's time grows with its points, however cheap they are. So each counts as this share of the dearest at least.
    private const double LeastFitWork = 0.005;

    /// <summary>The forecast of each term, given the samples that it is expected to have, and its ζ.</summary>
    public static Forecast[] Of(Standing standing, Goal goal, SampleCounts[] expected, Func<int, double> zeta)
    {
        double allowed = Math.Max(
            goal.Allowed.Sampling,
            LeastError * Math.Sqrt(goal.Terms.Max(term => term.Single.Variance))
        );
        double Rate(int id, int term) =>
            standing.Designs.FirstOrDefault(one => one.Id == id)?.Rate(goal, term, zeta(term)) ?? 1;
        double[] Rates(int term) => [.. Enumerable.Range(0, standing.Designs[^1].Id + 1).Select(id => Rate(id, term))];
        var errors = goal.Errors([.. expected.Select(counts => counts.Total)]);
        double leastWork = goal.IsFitted ? LeastFitWork * standing.Terms.Max(term => term.Work) : 0;
        TermCost Cost(TermCost term) => term with { Work = Math.Max(term.Work, leastWork) };
        return
        [
            .. errors.Select((error, term) => new Forecast(error, Cost(standing.Terms[term]), Rates(term), allowed)),
        ];
    }

    public double VarianceAt(SampleCounts counts) =>
        Error.VarianceAt(counts, Rates) is > 0 and var variance ? variance / Allowed / Allowed : 0;

    /// <summary>The weight that each design would have in the term's estimate.</summary>
    public double[] Shares(SampleCounts counts) => Error.SharesAt(counts, Rates);

    /// <summary>The counts for the least whole number from a range that meets a bound, or else for its end.</summary>
    public SampleCounts First(double low, double high, Func<double, SampleCounts> counts, double allowed)
    {
        while (high - low > 1e-9 * high)
        {
            double middle = Math.Floor((low + high) / 2);
            (low, high) = VarianceAt(counts(middle)) <= allowed ? (low, middle) : (middle + 1, high);
        }

        return counts(high);
    }
}
