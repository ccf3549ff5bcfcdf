using HpMlmc.Options;

namespace HpMlmc.Planning.Rules;

/// <summary>Buys the solves that the options demand against a feature which no solve has met.</summary>
internal static class UnseenSearch
{
    public static Purchase Next(Situation run)
    {
        var (standing, coverage) = (run.Standing, run.State.Coverage);
        double[] totals = run.Budget.Trim(
            standing,
            standing.Terms.Select((term, l) => term.Samples + (l == coverage.Term ? coverage.Lacking : 0))
        );
        Allocation Of(TermCost term, int l)
        {
            double added = Math.Max(0, Math.Floor(totals[l] - term.Samples));
            return new(
                coverage.IsFitted && standing.Placing is { } design
                    ? term.Sampled.Plus(
                        design.Id,
                        Math.Clamp(design.Capacity(term.Group) - term.Sampled[design.Id].Points, 0, added)
                    )
                    : term.Sampled.Plus(IInputDesign.Independent, added)
            );
        }

        return new([.. standing.Terms.Select(Of)]);
    }
}
