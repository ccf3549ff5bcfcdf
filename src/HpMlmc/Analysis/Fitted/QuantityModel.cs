using System.Numerics.Tensors;
using HpMlmc.Options;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitted;

/// <summary>A quantity on its finest level as a function of the inputs: the fits of some groups, one upon another.</summary>
/// <remarks>
/// Any statistic of the true quantity is that of the model, plus one correction for each group. A group's solve gives the
/// true value on its level, and the fits above carry that to the finest. They do the same for the value that its own
/// fit foretold. The correction is the mean effect of the difference, so a bad fit costs solves and never truth.
/// </remarks>
internal sealed class QuantityModel
{
    private readonly Dictionary<(Cloud, int), FittedTail> _tails = [];

    private QuantityModel(Study study, int quantity, LevelFit[] levels) => (Study, Quantity, Levels) = (study, quantity, levels);

    public Study Study { get; }

    public int Quantity { get; }

    public IReadOnlyList<LevelFit> Levels { get; }

    /// <summary>The mean of the fits of all places, up to each level, for a quantity of one value.</summary>
    public Polynomial[] Averages => field ??= [.. Levels.Select((_, level) => Polynomial.Sum(Sums.Select(sums => (1.0 / CrossFit.Places, sums[level]))))];

    /// <summary>Each level's solves as the finest level would have them: as foretold, and as solved.</summary>
    public (double[] Foretold, double[] Solved)[] Carried => field ??= [.. Levels.Select(CarrySolves)];

    // In each place, the model up to each level.
    private Polynomial[][] Sums => field ??= [.. Enumerable.Range(0, CrossFit.Places).Select(place => Stack(place, from: 0).ToArray())];

    /// <summary>The model on some groups, coarsest first, or null if one has too few kept solves.</summary>
    public static QuantityModel? Of(Study study, IEnumerable<GroupState> groups, int quantity)
    {
        List<LevelFit> levels = [];
        foreach (var group in groups)
        {
            if (group.Solves(study).Count < 2)
            {
                return null;
            }

            levels.Add(new(study, group, quantity, levels.LastOrDefault()?.Terms ?? []));
        }

        return levels.Count > 0 ? new(study, quantity, [.. levels]) : null;
    }

    /// <summary>The model's values at a cloud, times a sign.</summary>
    public FittedTail Tail(Cloud cloud, int sign) =>
        _tails.GetValueOrDefault((cloud, sign))
        ?? (_tails[(cloud, sign)] = new(this, cloud, sign, [.. cloud.Tables.SelectMany((table, copy) => Sums[copy / 2][^1].At(table.Afresh()))]));

    /// <summary>Takes the coefficients of the levels below, for each of the quantity's values, up by one level.</summary>
    public void AddLevel(OrderedDictionary<Monomial, double[]> sum, int level, int place, (Monomial Term, double[] Values)[] own)
    {
        for (int i = 0; i < sum.Count; i++)
        {
            sum.SetAt(i, Lift(sum.GetAt(i).Value, Levels[level], place));
        }

        foreach ((var term, double[] values) in own)
        {
            sum[term] = sum.TryGetValue(term, out double[]? below) ? [.. below.Zip(values, (left, right) => left + right)] : values;
        }
    }

    /// <summary>What a change of a level's values makes of those of the finest.</summary>
    public double[] Carry(double[] change, int level, int place) => Levels.Skip(level + 1).Aggregate(change, (values, above) => Lift(values, above, place));

    private double[] Lift(double[] values, LevelFit to, int place)
    {
        double[] lifted = to.Group.Layout.Prolonged(Quantity, values);
        TensorPrimitives.Multiply(lifted, to.Gain(place), lifted);
        return lifted;
    }

    /// <summary>The polynomials of the levels from one on, each added to the multiple of those before it.</summary>
    private IEnumerable<Polynomial> Stack(int place, int from)
    {
        var sum = Polynomial.Zero;
        return Levels.Skip(from).Select(level => sum = Polynomial.Sum([(level.Gain(place), sum), (1, level.Added[place])]));
    }

    private (double[], double[]) CarrySolves(LevelFit level, int index)
    {
        double[] added = LevelFit.AtSolves(level.Solves, (place, points) => Stack(place, index + 1).Prepend(Polynomial.Zero).ToArray()[^1].At(points));
        double[] gains = [.. Enumerable.Range(0, CrossFit.Places).Select(place => Levels.Skip(index + 1).Aggregate(1.0, (gain, above) => gain * above.Gain(place)))];
        double Up(double value, int solve) => (gains[solve % CrossFit.Places] * value) + added[solve];
        return ([.. level.Fine.Select((value, i) => Up(value - level.Misses[i], i))], [.. level.Fine.Select(Up)]);
    }
}
