namespace HpMlmc.Analysis.Table;

/// <summary>A scalar's distribution, by a table of samples or by a fit.</summary>
internal interface IScalarLaw
{
    /// <summary>The least probability of a tail that it can show.</summary>
    double Resolution { get; }

    /// <summary>A first guess of a quantile.</summary>
    double Quantile(double probability);

    bool IsAtom(double value);

    /// <summary>The probability of at most a value.</summary>
    ITableStatistic UpTo(string name, double value, Tolerance? tolerance);
}

/// <summary>The distribution function, as the probabilities at some of its own quantiles.</summary>
internal sealed class DistributionStatistic(IScalarLaw law, Tolerance? tolerance) : ITableStatistic
{
    // Between the tails the points are 5% of probability apart. The tolerance applies at every second one, a decile.
    private const int BodySteps = 20;

    private static readonly double[] Tails = [1e-4, 1e-3, 0.005, 0.01, 0.025];

    public IEnumerable<AccuracyTarget> Targets => field ??= [.. Deciles.Values.SelectMany(decile => decile.Targets)];

    public IEnumerable<StatisticEstimate> Estimates => [];

    private static IEnumerable<double> Body =>
        Enumerable.Range(1, BodySteps - 1).Select(step => step / (double)BodySteps);

    private OrderedDictionary<double, ITableStatistic> Deciles =>
        field ??= new(
            Quantiles(Body.Where((_, i) => i % 2 == 1))
                .Select(value => KeyValuePair.Create(value, At(value, tolerance)))
        );

    public DistributionEstimate Publish()
    {
        double[] tails = [.. Tails.Where(tail => tail >= law.Resolution)];
        List<DistributionPoint> points = [];
        var places = Places([.. tails, .. Body, .. tails.Select(tail => 1 - tail)]);
        foreach (double value in places.Where(double.IsFinite).Order())
        {
            // Noise must not make the function fall.
            var probability = (Deciles.GetValueOrDefault(value) ?? At(value, null)).Estimates.Single();
            points.Add(new(value, probability.AtLeast(points is [.., var last] ? last.Probability.Value : 0)));
        }

        var errors = points.Where(point => Deciles.ContainsKey(point.Value)).Select(point => point.Probability.Error);
        bool converged = tolerance is not null && Targets.All(target => target.IsMet);
        return new(points, errors.DefaultIfEmpty(double.PositiveInfinity).Max(), tolerance?.Value, converged);
    }

    private ITableStatistic At(double value, Tolerance? allowed) =>
        law.UpTo(Invariant($"probability up to {value:G6}"), value, allowed);

    private IEnumerable<double> Quantiles(IEnumerable<double> probabilities) =>
        probabilities.Select(law.Quantile).Distinct();

    /// <summary>The quantiles. An atom also gets the number just below it, so that its step shows in a plot.</summary>
    private IEnumerable<double> Places(IEnumerable<double> probabilities) =>
        Quantiles(probabilities)
            .SelectMany(value => law.IsAtom(value) ? [Math.BitDecrement(value), value] : new[] { value });
}
