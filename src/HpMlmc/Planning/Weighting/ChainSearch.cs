using HpMlmc.Analysis;
using HpMlmc.Models;
using HpMlmc.Planning.Rules;

namespace HpMlmc.Planning.Weighting;

/// <summary>
/// Finds the cheapest way down from a level: which cheaper model to pair each with, and with what weight.
/// </summary>
/// <remarks>
/// The work for an error ε is (C/ε)², where the effort C is the sum of σ·√w over the terms. A level alone has the
/// effort σ·√w. Paired with a coarser level at the weight β, it has that of the difference plus |β| times the coarser
/// level's.
/// </remarks>
internal sealed class ChainSearch
{
    private readonly RunState _state;
    private readonly Survey _survey;
    private readonly List<(Link Link, double[] Efforts)> _best = [];

    public ChainSearch(RunState state, Survey survey, int levels)
    {
        (_state, _survey) = (state, survey);

        // The quantity whose tolerance takes the most work decides.
        var top = survey.Try(Group.Alone(levels - 1));
        bool areMeans = state.Quantities.All(quantity => quantity.OfMean is not null);
        double Deviation(QuantityState one) => Math.Sqrt(top.Corrections[one.Index].Variance);
        double[] scales = [.. state.Quantities.Select(one => areMeans ? one.OfMean!.Aim.Sampling : Deviation(one))];
        double Work(double[] efforts) =>
            efforts.Zip(scales, (effort, scale) => scale > 0 ? Math.Pow(effort / scale, 2) : 0).Max();

        for (int level = 0; level < levels; level++)
        {
            // A level never goes back to a link that it has left.
            var present = state.LinkFrom(level);
            List<Link> links = [present, new(survey.Try(Group.Alone(level)))];
            for (int coarse = 0; coarse < level && present.Samples.Group.IsCorrection; coarse++)
            {
                var group = Group.Weighted(level, coarse);
                double Weight(double effort, int quantity) => BestWeight(group, quantity, effort);
                double[] weights = state.Study.Frozen.WeightsOf(group) ?? [.. _best[coarse].Efforts.Select(Weight)];
                links.Add(new(survey.Try(group, weights), weights));
            }

            // The survey is small, so a new weight must do clearly better than the other links.
            double Favour(Link link) => link == present || link.Weights is null ? Tuning.Gain : 1;
            var best = links.MinBy(link => Favour(link) * Work(Efforts(link)))!;
            _best.Add((best, Efforts(best)));
        }
    }

    /// <summary>The best link from a level. Above the survey's levels it is the present one.</summary>
    public Link LinkFrom(int level) => level < _best.Count ? _best[level].Link : _state.LinkFrom(level);

    private double[] Efforts(Link link)
    {
        var tried = _survey.Try(link.Samples.Group, link.Weights);
        double Below(int quantity) =>
            tried.Group.Coarse is { } coarse
                ? Math.Abs(link.Weights?[quantity] ?? 1) * _best[coarse].Efforts[quantity]
                : 0;
        return [.. tried.Corrections.Select((one, quantity) => Math.Sqrt(one.Variance * tried.Work) + Below(quantity))];
    }

    /// <summary>
    /// The weight of least effort for a quantity. It is below the slope of a regression, since the coarse level's
    /// mean has a price too, and it is 0 where that price is more than the correlation is worth.
    /// </summary>
    private double BestWeight(Group group, int quantity, double effortBelow)
    {
        (double fine, double coarse, double correlation) = _survey.Compare(group, quantity);
        double price = effortBelow / (coarse * Math.Sqrt(_survey.WorkOf(group)));
        double discount = price * Math.Sqrt(Math.Max(0, 1 - (correlation * correlation)) / (1 - (price * price)));
        bool pays = price < Math.Min(Math.Abs(correlation), 1);
        return pays ? fine / coarse * (correlation - double.CopySign(discount, correlation)) : 0;
    }
}
