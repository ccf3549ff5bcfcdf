using HpMlmc.Analysis;
using HpMlmc.Models;
using HpMlmc.Statistics;

namespace HpMlmc.Designs.Fit;

/// <summary>Chooses where a group's next fit points lie.</summary>
internal sealed class Placement(RunState state, Group group)
{
    // A look reaches a plane with this many of its deviations, and ends so far behind it. It then takes 110 points.
    private const double LookScore = 1.75;
    private const double LookDepth = 1.5;

    // The rare values share the points of so many looks of their own. Such a look is wider, so that it takes only about
    // 30 points.
    private const int MostRareLooks = 4;
    private const double RareLookScore = 1.1;

    // The points serve so many tails at a time, and the body has at least this share.
    private const int MostTails = 4;
    private const double BodyShare = 0.2;

    // A fit to other solves needs so many points of its own.
    private const int OwnPoints = 2;

    // Each rare value is visited about so often. The points are spread evenly among them, so none is left out.
    private const int RareVisits = 3;

    private readonly AccuracyTarget[] _targets = [.. state.Targets.Where(target => !target.IsZero)];

    private int Dimension => state.Study.Model.Inputs!.Dimension;

    private RareValue[] RareValues => state.Study.Space.RareValues;

    // The cheapest level does the looking.
    private bool IsBase => group == state.Terms[0].Samples.Group;

    /// <summary>The points that a group lacks, if it has so many.</summary>
    public double Lacking(double points)
    {
        var solves = state.Find(group)!.Solves(state.Study);
        if (!state.Study.FitsQuestions)
        {
            // Solves that are at hand enter the mean through a fit.
            bool isAtHand =
                solves.Count >= Tuning.FewSamples
                && (state.Find(group)!.Samples < FitPoints.MostJoined || state.Study.EarlierOf(group).Any());
            return isAtHand ? Math.Max(0, OwnPoints - points) : 0;
        }

        double own = Math.Max(
            (state.Study.EarlierOf(group).Any(batch => batch.Law is not null) ? OwnPoints : Tuning.FewestFitted)
                - points,
            Math.Min(state.Study.WarmUp(group.Level), state.Study.UsualWarmUp(group)) - solves.Counted
        );
        double visits = IsBase ? (RareVisits * RareValues.Length / BodyShare / 2) - points : 0;
        double looking = Look().Sum(part => part.Share);

        // While the event is not in sight, each look also tries where the fit comes nearest to it.
        double inTails =
            IsBase
            && _targets.Any(target =>
                target.Needs?.Tail is not null && (solves.InTails == 0 || (looking > 0 && target.IsUnseenEvent))
            )
                ? Tuning.FitWarmUp / (1 - BodyShare)
                : 0;
        return Math.Ceiling(Math.Max(inTails, Math.Max(own, visits)) + looking);
    }

    /// <summary>The law for so many points, or null if they are the usual wide ones.</summary>
    public NormalPart[]? Law(long count)
    {
        AccuracyTarget[] open = [.. _targets.Where(target => !target.IsMet)];
        var served = open.Length > 0 ? open : _targets;
        NormalMixture[] tails =
        [
            .. served
                .Where(target => target.Needs?.Tail is not null)
                .OrderByDescending(target => target.Estimate.Error.Statistical / target.Aim.Sampling)
                .Take(MostTails)
                .Select(target => target.Needs!.Tail!()),
        ];
        var (look, rare) = (Look(), RareValues.Select(value => value.On(NormalPart.Centred(Dimension))).ToArray());
        double lookPoints = look.Sum(part => part.Share);
        double looking = Math.Min(1, lookPoints / count);
        bool isCovering =
            state.Study.Options.MaxUnseenShare is not null
            && state.Coverage.Samples.Group == group
            && lookPoints == 0
            && (open.Length == 0 || count == state.Coverage.Lacking);
        double plain = isCovering ? Math.Min(1, state.Coverage.Lacking / count) : 0;

        // The first points of a finer level must also show whether it differs anywhere from the level below.
        double body =
            (1 - looking)
            * (
                tails.Length == 0 ? 1
                : served.Any(target => target.Needs?.Tail is null) || (!IsBase && count <= Tuning.FewSamples) ? 0.5
                : BodyShare
            );
        double visiting = rare.Length > 0 ? body * BodyShare * 2 : 0;
        NormalPart[] parts =
        [
            NormalPart.Wide(Dimension) with
            {
                Share = body - visiting,
            },
            .. rare.Select(part => part with { Share = visiting / rare.Length }),
            .. look.Select(part => part with { Share = looking * part.Share / lookPoints }),
            .. tails.SelectMany(tail => tail.Scaled((1 - looking - body) / tails.Length)),
        ];
        parts =
        [
            .. parts.Select(part => part with { Share = (1 - plain) * part.Share }),
            NormalPart.Centred(Dimension) with
            {
                Share = plain,
            },
        ];

        return parts[0].Share == 1 ? null : [.. parts.Where(part => part.Share > 0)];
    }

    /// <summary>
    /// The laws that would meet any half-space which a question must have looked at. Each share is a number of points.
    /// </summary>
    private NormalPart[] Look()
    {
        // A way to fail may appear only on a finer level. So before a run stops, each looks too if that is cheap.
        bool isLast = _targets.All(target => target.Estimate.Error.Statistical <= target.Allowed?.Sampling);
        double Least(Func<FitNeeds, double> mass) =>
            _targets
                .Select(target => target.Needs)
                .OfType<FitNeeds>()
                .Select(mass)
                .Where(one => one > 0)
                .DefaultIfEmpty(0)
                .Min();
        double needed = Least(needs => needs.Unlooked.GetValueOrDefault(group));
        double mass =
            needed > 0 || IsBase || !isLast ? needed : Least(needs => needs.Tail is null ? 0 : needs.LookedFor);
        if (mass == 0 || state.Find(group) is not { } samples)
        {
            return [];
        }

        double distance = -NormalQuantile.At(mass);
        var part = Reaching(distance, LookScore);

        // The probability is only estimated, and may fall a little.
        double lacking = samples.Solves(state.Study).LackingVisits(distance);
        double points =
            lacking > (needed > 0 ? 0 : 1)
                ? Math.Ceiling(
                    Tuning.Slack * (lacking + (needed > 0 ? Tuning.SideShare : 0)) / part.ChanceBeyond(distance)
                )
                : 0;
        double finest = state.Terms[^1].Samples.Spent;
        if (points == 0 || !(needed > 0 || points * samples.Work <= Tuning.Slack * finest))
        {
            return [];
        }

        // A way to fail may be open only at a rare value, where the other inputs need not be as extreme.
        RareValue[] rare = [.. RareValues.Where(value => IsBase && value.Mass > mass)];
        NormalPart At(RareValue value)
        {
            double rest = -NormalQuantile.At(Math.Min(0.5, mass / value.Mass));
            var wide = Reaching(rest, RareLookScore);
            double full = lacking / wide.ChanceBeyond(rest);
            return value.On(wide) with
            {
                Share = Math.Ceiling(full * Math.Min(1, (double)MostRareLooks / rare.Length)),
            };
        }

        return [part with { Share = points }, .. rare.Select(At)];
    }

    private NormalPart Reaching(double distance, double deviations) =>
        NormalPart.Centred(
            Dimension,
            Math.Max(NormalPart.Wide(Dimension).Scale[0], distance / deviations),
            Math.Max(NormalPart.MostScore, distance + LookDepth)
        );
}
