using System.Numerics.Tensors;
using HpMlmc.Options;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitted;

/// <summary>
/// A quantity on its finest level as a function of the inputs: the fits of some groups, one upon another.
/// </summary>
/// <remarks>
/// Any statistic of the true quantity is that of the model, plus one correction for each group. A group's solve gives
/// the true value on its level, and the fits above carry that to the finest. They do the same for the value that its
/// own fit foretold. The correction is the mean effect of the difference, so a bad fit costs solves and never truth.
/// </remarks>
internal sealed class QuantityModel
{
    // A fit whose misses are this share of the values' spread has only rounding in them.
    private const double Exact = 1e-10;

    private readonly Dictionary<(Cloud, int), FittedTail> _tails = [];

    private QuantityModel(Study study, int quantity, LevelFit[] levels) =>
        (Study, Quantity, Levels) = (study, quantity, levels);

    public Study Study { get; }

    public int Quantity { get; }

    public IReadOnlyList<LevelFit> Levels { get; }

    /// <summary>Whether some corrections are not fitted, so that only a count of the solves can answer.</summary>
    public bool IsCounted => Levels.Any(level => level.IsCounted);

    /// <summary>Each level's solves as the finest level would have them: as foretold, and as solved.</summary>
    public (double[] Foretold, double[] Solved)[] Carried => field ??= [.. Levels.Select(CarrySolves)];

    /// <summary>The values that more than two solves of a level have given.</summary>
    public double[] Atoms =>
        field ??= [
            .. Levels
                .SelectMany(level => level.Fine.CountBy(value => value))
                .Where(same => same.Value > 2)
                .Select(same => same.Key)
                .Distinct(),
        ];

    /// <summary>The model on some groups, coarsest first, or null if one has too few kept solves.</summary>
    public static QuantityModel? Of(
        Study study,
        IEnumerable<GroupState> groups,
        int quantity,
        Func<GroupState, LocatedSolves> solves
    )
    {
        List<LevelFit> levels = [];
        foreach (var group in groups)
        {
            if (group.Solves(study).Counted < 2)
            {
                return null;
            }

            levels.Add(new(study, group, solves(group), quantity, levels.LastOrDefault()?.Terms ?? []));
        }

        return levels.Count > 0 ? new(study, quantity, [.. levels]) : null;
    }

    /// <summary>The values of the model in a place or on average, or what its levels from one on add to them.</summary>
    public double[] At(PointTable points, int? place = null, int from = 0) =>
        UpToEachLevel(points, place, from).LastOrDefault() ?? new double[points.Count];

    public IEnumerable<double[]> UpToEachLevel(PointTable points, int? place = null, int from = 0)
    {
        double[]? below = null;
        foreach (var level in Levels.Skip(from))
        {
            double[] values = (place is { } own ? level.Added[own] : level.Average).At(points);
            if (below is not null)
            {
                TensorPrimitives.MultiplyAdd<double>(below, level.Gain(place), values, values);
            }

            yield return below = values;
        }
    }

    /// <summary>The multiple of a level's values that the finest has, in a place or on average.</summary>
    public double GainAbove(int level, int? place) =>
        Levels.Skip(level + 1).Aggregate(1.0, (gain, above) => gain * above.Gain(place));

    /// <summary>A model that is better near a threshold on some levels, and may be worse elsewhere.</summary>
    /// <param name="threshold">The threshold.</param>
    /// <param name="isSideAlone">Whether only the side matters, and not the excess over it too.</param>
    /// <param name="isWanted">Tells the levels.</param>
    public QuantityModel Near(double threshold, bool isSideAlone, Func<int, bool> isWanted)
    {
        LevelFit Refined(LevelFit level, int index)
        {
            (double[] solved, double[] weights) = (Carried[index].Solved, level.Solves.FitWeights);
            double[] distances = Array.ConvertAll(solved, value => Math.Abs(value - threshold));
            double unit = distances
                .Where(distance => distance > 0)
                .Order()
                .Take(1 + (distances.Length / 4))
                .DefaultIfEmpty(1)
                .Last();
            double Effect(double value) =>
                isSideAlone
                    ? (value - threshold) / double.Hypot(unit, value - threshold)
                    : Math.Max(value, threshold - unit);
            double gain = GainAbove(index, null);
            double Loss(double[] misses) =>
                misses
                    .Select(
                        (miss, i) => weights[i] * Math.Pow(Effect(solved[i]) - Effect(solved[i] - (gain * miss)), 2)
                    )
                    .Sum();
            double[] nearness =
            [
                .. weights.Zip(distances, (weight, distance) => weight / (1 + Math.Pow(distance / unit, 2))),
            ];

            // Bumps go to the solves that were missed, and in turn to those that stand for the most.
            var solves = Enumerable.Range(0, solved.Length);
            var byMiss = solves.OrderByDescending(i =>
                Math.Abs(Effect(solved[i]) - Effect(Carried[index].Foretold[i]))
            );
            var byNeed = byMiss
                .Zip(solves.OrderByDescending(i => nearness[i]), solves)
                .SelectMany(three => new[] { three.First, three.Second, three.Third })
                .Distinct();
            int nearest = distances.IndexOf(distances.Min());
            var warp =
                index == 0 && isSideAlone && gain > 0
                    ? new Warp(level.Fine[nearest] + ((threshold - solved[nearest]) / gain), unit / gain)
                    : null;
            return level.Refined(new(level.Solves.Points, nearness, byNeed), warp, Loss);
        }

        LevelFit[] levels =
        [
            .. Levels.Select((level, index) => isWanted(index) && !level.IsCounted ? Refined(level, index) : level),
        ];
        return levels.SequenceEqual(Levels) ? this : new(Study, Quantity, levels);
    }

    /// <summary>
    /// A model and a threshold with the same solves beyond it. A value that many solves share, as a payoff of 0, is
    /// moved away from it, since any miss of the fit would put half of them on the wrong side.
    /// </summary>
    /// <param name="threshold">The threshold.</param>
    /// <param name="side">1 if a value on the threshold goes with those above it, and otherwise −1.</param>
    public (QuantityModel Model, double Threshold) ClearOf(double threshold, int side)
    {
        double[] others =
        [
            .. Levels.SelectMany(level => level.Fine).Except(Atoms).Select(value => Math.Abs(value - threshold)),
        ];
        double unit =
            others.Length > 0 ? others.Order().ElementAt(others.Length / 2)
            : Atoms.Max(atom => Math.Abs(atom - threshold)) is > 0 and var most ? most
            : 1;
        if (Levels.All(level => level.Misses.All(miss => Math.Abs(miss) < Exact * unit)))
        {
            // That would spoil an exact fit, as of a count, for which it is enough to move the threshold a hair.
            return (this, threshold - (Atoms.Contains(threshold) ? side * Math.Sqrt(Exact) * unit : 0));
        }

        double[] near = [.. Atoms.Where(atom => Math.Abs(atom - threshold) < Tuning.SideShare * unit)];
        double Moved(double value, double weight) =>
            Array.FindIndex(near, atom => weight * atom == value) is >= 0 and var at
                ? weight * (threshold + (unit * (near[at] == threshold ? side : Math.Sign(near[at] - threshold))))
                : value;
        LocatedSolves Solves(GroupState group) =>
            group
                .Solves(Study)
                .With(row =>
                    row.With(
                        group.Layout.Offset(Quantity),
                        value => Moved(value, 1),
                        value => Moved(value, Study.Frozen.WeightsOf(group.Group)?[Quantity] ?? 1)
                    )
                );
        return (near.Length == 0 ? this : Of(Study, Levels.Select(level => level.Group), Quantity, Solves)!, threshold);
    }

    /// <summary>The model's values at a cloud, times a sign.</summary>
    public FittedTail Tail(Cloud cloud, int sign) =>
        _tails.GetValueOrDefault((cloud, sign))
        ?? (
            _tails[(cloud, sign)] = new(
                this,
                cloud,
                sign,
                [.. cloud.Tables.SelectMany((table, copy) => At(table.Afresh(), copy / 2))]
            )
        );

    /// <summary>
    /// Takes the coefficients of the levels below, for each of the quantity's values, up by one level.
    /// </summary>
    public void AddLevel(
        OrderedDictionary<Monomial, double[]> sum,
        int level,
        int place,
        (Monomial Term, double[] Values)[] own
    )
    {
        for (int i = 0; i < sum.Count; i++)
        {
            sum.SetAt(i, Lift(sum.GetAt(i).Value, Levels[level], place));
        }

        foreach ((var term, double[] values) in own)
        {
            sum[term] = sum.TryGetValue(term, out double[]? below)
                ? [.. below.Zip(values, (left, right) => left + right)]
                : values;
        }
    }

    /// <summary>
    /// What a change of a level's values makes of those of the finest. With no place it keeps its size.
    /// </summary>
    public double[] Carry(double[] change, int level, int? place) =>
        Levels.Skip(level + 1).Aggregate(change, (values, above) => Lift(values, above, place));

    private double[] Lift(double[] values, LevelFit to, int? place)
    {
        double[] lifted = to.Group.Layout.Prolonged(Quantity, values);
        TensorPrimitives.Multiply(lifted, place is null ? 1 : to.Gain(place.Value), lifted);
        return lifted;
    }

    private (double[], double[]) CarrySolves(LevelFit level, int index)
    {
        double[] added = LevelFit.AtSolves(level.Solves, (place, points) => At(points, place, index + 1));
        double[] gains = [.. Enumerable.Range(0, CrossFit.Places).Select(place => GainAbove(index, place))];
        double Up(double value, int solve) => (gains[solve % CrossFit.Places] * value) + added[solve];
        return ([.. level.Fine.Select((value, i) => Up(value - level.Misses[i], i))], [.. level.Fine.Select(Up)]);
    }
}
