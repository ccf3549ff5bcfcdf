using HpMlmc.ErrorModel;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitted;

/// <summary>The probability, the quantile and the CVaR of a tail of a model.</summary>
/// <param name="quantity">The quantity.</param>
/// <param name="name">The statistic's name.</param>
/// <param name="allowed">
/// The standard error that an answer may have, given its value, or 0 if there is no tolerance.
/// </param>
internal sealed class TailAnswers(QuantityState quantity, string name, Func<double, double> allowed)
{
    // A table holds about 20 million ordinary samples, which meet a smaller probability too seldom.
    private const double LeastSampled = 1e-5;

    public Func<double, double> Allowed => allowed;

    /// <summary>The probability above a threshold or, as its complement, that up to it.</summary>
    public Answer Probability(FittedTail tail, double value, bool isComplement, bool countsFailures)
    {
        var at = new Threshold(
            tail,
            value,
            !countsFailures ? 0
                : isComplement ? -1
                : 1
        );
        double mass = Math.Clamp(at.MassAbove(value), 0, 1);
        (double answer, double[] shifts) = (isComplement ? 1 - mass : mass, at.Nearby.Shifts);

        // Levels that have not reached the threshold yet may still be on their way there.
        double distance = Math.Max(
            Math.Abs(shifts[^1]),
            tail.MassWithin(value, Math.Abs(shifts[^1])) < allowed(answer) ? Drift(at, shifts) : 0
        );
        double density =
            distance > 0
                ? tail.MassWithin(value, distance)
                    / (2 * Math.Min(distance, Math.Abs(value - tail.ValueAt(0.5)) + quantity.ValueSize))
                : 0;
        double[] increments = [.. shifts.Zip(at.Levels, (shift, level) => (density * shift) + level.Correction(value))];
        var found = new Answer(answer, increments, at.Variances)
        {
            CloudVariance = at.CloudVariance,
            Rounding = share => tail.MassWithin(value, share * Math.Max(Math.Abs(value), quantity.ValueSize)) / 2,
            Needs = new(name) { IsProbability = true },
            Skipped = countsFailures ? null : Skipped(at, isComplement ? -1 : 1, moved => moved),
            At = isComplement ? null : at,
        };
        return Looked(found, at, mass, allowed(answer), slope: 1);
    }

    /// <summary>
    /// The value with some probability above it. Its error is that of the probability times the slope.
    /// </summary>
    public Answer Quantile(FittedTail tail, double mass)
    {
        var at = Threshold.WithMass(tail, mass);
        double value = at.ValueAt(mass);

        // The quantile is the value of one point, whose own weight is in doubt too, and may be more than the tail's.
        double own = Math.Pow(tail.WeightUpTo(value), 2);
        double[] variances = [at.Variances[0] + own, .. at.Variances[1..]];
        (double error, double cloud) = (Math.Sqrt(variances.Sum()), at.CloudVariance + own);
        double span = Math.Min(Tuning.BeyondChance * error, mass / 2);
        (double low, double high) = (at.ValueAt(mass + span), at.ValueAt(mass - span));

        // Where the error is large beside the tail, the slope further out may be any. The tail is flat over the weight
        // of each point, so the slope is taken past that.
        double inwards = Math.Max(span, Tuning.BeyondChance * Math.Sqrt(cloud));
        double slope =
            Math.Max(tail.ValueAt(mass - span) - tail.ValueAt(mass + inwards), high - low)
            / (span + inwards)
            * Math.Max(1, error / span);
        double[] increments =
        [
            .. at.Nearby.Shifts.Zip(at.Levels, (shift, level) => shift + (slope * level.Correction(value))),
        ];
        var found = new Answer(
            0 + (tail.Sign * value),
            increments,
            [.. variances.Select(variance => slope * slope * variance)]
        )
        {
            Skipped = Skipped(at, tail.Sign, moved =>
                moved >= mass ? double.PositiveInfinity : tail.ValueAt(mass - moved) - tail.ValueAt(mass)
            ),
            CloudVariance = slope * slope * cloud,
            Rounding = InOwnUnit(value),
            Needs = new(name),
        };
        return Looked(found, at, mass, allowed: 0, slope);
    }

    /// <summary>
    /// The mean of the greatest values that have some probability: t + E[(Q − t)⁺]/mass at the quantile t.
    /// </summary>
    public Answer Cvar(FittedTail tail, double mass)
    {
        var at = Threshold.WithMass(tail, mass);
        var (top, beyond) = (tail.Top(mass), tail.Beyond(at.Value).ToArray());
        double[][] excesses =
        [
            .. at.Levels.Select(level => level.Excesses(at.Value).Select(excess => excess / mass).ToArray()),
        ];
        double value =
            at.Value
            + (beyond.Sum(point => tail.Cloud.Weights[point.Point] * point.Excess) / mass)
            + excesses.Sum(level => level.Sum());
        double usual = Math.Sqrt(
            beyond.Sum(point => tail.Cloud.Weights[point.Point] * point.Excess * point.Excess) / mass
        );

        // The point at the quantile may outweigh the tail, which then seems to end there. As for the quantile, its own
        // weight is in doubt.
        double weight = tail.WeightUpTo(at.Value);
        double moved = weight * (at.Value - tail.ValueAt(mass + (Tuning.BeyondChance * weight)));
        double cloud = (tail.Cloud.VarianceOf(beyond) + (moved * moved)) / mass / mass;

        // One more solve may miss as those at the quantile do, and on the base by as much as the excess itself.
        double VarianceOf(double[] own, int level)
        {
            double share = Math.Min(1, top.WeightOf(tail.Model.Levels[level].Solves) / mass);
            double further =
                Math.Pow(at.Levels[level].Miss, 2) + (level == 0 ? TermSamples.LeastJumpChance * usual * usual : 0);
            return ((1 + share) * own.Sum(excess => excess * excess))
                + (share * share * further)
                + (level == 0 ? cloud : 0)
                + ((at.Leads[level].Variance + (level == 0 ? at.Uncounted : 0)) * Math.Pow(usual / mass, 2));
        }

        double[] increments = [.. top.Shifts.Zip(excesses, (shift, own) => shift + own.Sum())];
        var found = new Answer(value, increments, [.. excesses.Select(VarianceOf)])
        {
            CloudVariance = cloud,
            Rounding = InOwnUnit(value),
            Needs = new(name),
        };
        return Looked(found, at, mass, allowed: 0, usual / mass);
    }

    /// <summary>
    /// Adds the doubt about what no solve has looked at. The slope turns a probability into the answer's unit.
    /// </summary>
    private static Answer Looked(Answer found, Threshold at, double mass, double allowed, double slope)
    {
        var unlooked = at.Levels.Select((_, level) => at.Unlooked(level, mass, allowed)).ToArray();
        return found with
        {
            Needs = found.Needs! with
            {
                Unlooked = at
                    .Tail.Model.Levels.Zip(unlooked, (level, look) => (level.Group.Group, look.Mass))
                    .Where(look => look.Mass > 0)
                    .ToDictionary(),
                LookedFor = Threshold.ToLookFor(mass, allowed),
                IsBeyondSampling = Math.Max(mass, allowed) < LeastSampled,
            },
            Variances =
            [
                .. found.Variances.Zip(unlooked, (variance, look) => variance + (slope * slope * look.Variance)),
            ],
            BaseVariance = found.Variances[0],
            Leads = [.. at.Leads.SelectMany(level => level.Parts)],
            LeadShare =
                (at.Leads.Sum(level => level.Variance) + at.Failures.Variance) / (at.Variances.Sum() + double.Epsilon),
            Threshold = (at.Tail.Sign * at.Value, [.. at.Levels.Select(level => slope * slope * level.Variance)]),
        };
    }

    /// <summary>
    /// How far skipped solves may lower and raise an answer, given what a change of the tail's mass does.
    /// </summary>
    private static (double, double)? Skipped(Threshold at, int sign, Func<double, double> effect)
    {
        double Moved(bool isBeyond)
        {
            // A region of failed solves may reach in to where a further one would stand for much more than those seen.
            var failed = FailedSolves.Of(at.Tail, at.Value, isBeyond);
            var nearest = Surprises.NearestOf(failed.Points);
            double reach = nearest.Sum(at.Tail.Model.Levels[failed.Level].Solves.WeightAt);
            return sign * effect((isBeyond ? -1 : 1) * (failed.Most + (UnseenEvent.RuleOfThree * reach)));
        }

        return at.Tail.Model.Levels.All(level => level.Solves.Failed.Count == 0)
            ? null
            : (Math.Min(Moved(true), Moved(false)), Math.Max(Moved(true), Moved(false)));
    }

    private Func<double, double> InOwnUnit(double value) =>
        share => share * Math.Max(Math.Abs(value), quantity.ValueSize);

    /// <summary>How far finer levels may still move the values at a threshold.</summary>
    private double Drift(Threshold at, double[] shifts)
    {
        Correction[] corrections = [.. shifts.Zip(at.Levels, (shift, level) => new Correction(shift, level.Miss))];
        return shifts.Length == quantity.Reached.Length && quantity.Assumptions.CanExtrapolate
            ? new TotalError(0, new BiasEstimate(corrections, quantity.Assumptions)).BiasMargin
            : 0;
    }
}
