using HpMlmc.Analysis.Table;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitted;

/// <summary>Answers a quantity's questions from one model of it.</summary>
internal sealed class FittedQuantity(QuantityState quantity) : IScalarLaw
{
    // Ordinary samples answer for indices with about (groups + 2)/ε² solves, and a fit may try this share of those.
    private const double TrialShare = Tuning.SideShare;

    // The points of the cloud that the distribution function is drawn from.
    private const int PointsOfFunction = 256;

    // The outermost deciles lie this far from the median, and a little more for rounding.
    private const double Deciles = 0.41;

    private readonly Dictionary<(bool IsPlain, bool IsForVariances), QuantityModel?> _models = [];

    /// <summary>The model, or null while a level has too few kept solves.</summary>
    public QuantityModel? Model => ModelOf(isPlain: false, isForVariances: false);

    /// <inheritdoc cref="LocatedSolves.ForVariances"/>
    public QuantityModel? ForVariances => ModelOf(isPlain: false, isForVariances: true);

    /// <summary>The least probability that the cloud resolves.</summary>
    public double Resolution => 1.0 / PointsOfFunction / Cloud.Copies;

    public ITableStatistic Analyse(Statistic asked) =>
        (asked.Kind == StatisticKind.SobolIndices ? ForVariances : Model) is null ? Unknown(asked)
        : asked.Kind == StatisticKind.SobolIndices ? Indices(asked, TableShape.GroupsOf(quantity.Study.Model, asked))
        : OfTail(asked.Kind, asked.Name, asked.Name, asked.Argument, asked.Tolerance);

    // A fit smooths the ends off, and the solves show how far they reach.
    public double Quantile(double probability)
    {
        if (Model is not { Carried: [var (_, solved), ..], Levels: [{ Solves.Weights: var weights }, ..] })
        {
            return double.NaN;
        }

        (int sign, double left) = (probability > 0.5 ? 1 : -1, Math.Min(probability, 1 - probability) * weights.Sum());
        double bySolves = solved
            .Zip(weights)
            .OrderByDescending(solve => sign * solve.First)
            .FirstOrDefault(solve => (left -= solve.Second) < 0)
            .First;
        double byModel = Model.Tail(quantity.Study.Space.PlainCloud(PointsOfFunction), 1).ValueAt(1 - probability);
        return Math.Abs(probability - 0.5) > Deciles && sign * bySolves > sign * byModel ? bySolves : byModel;
    }

    public bool IsAtom(double value) => Model?.Atoms.Contains(value) == true;

    public ITableStatistic UpTo(string name, double value, Tolerance? tolerance) =>
        Model is null
            ? Unknown(Statistic.Distribution(tolerance))
            : OfTail(StatisticKind.Distribution, name, Statistic.Distribution().Name, value, tolerance);

    /// <summary>The shares of the variance that some classes of terms have, or null if there is no variance.</summary>
    public IEnumerable<SumEstimate>? Shares(int classes, Func<Monomial, int[]> classesOf)
    {
        VarianceParts? Parts(QuantityModel? model) => model is null ? null : new(model, classes, classesOf);
        var (parts, plain) = (Parts(ForVariances)!, Parts(ModelOf(isPlain: true, isForVariances: true)));
        return quantity.IsRounding(parts.Variance)
            ? null
            : Enumerable
                .Range(0, classes)
                .Select(i =>
                    parts.Share(i, quantity.ValueSize).Estimate(quantity, plain?.Share(i, quantity.ValueSize))
                );
    }

    /// <summary>Gives the groups that a term's inputs belong to.</summary>
    public Func<Monomial, int[]> GroupsOf(IReadOnlyList<InputGroup> groups)
    {
        int[] ofInput =
        [
            .. quantity.Study.Model.Inputs!.Units.SelectMany(unit =>
                Enumerable.Repeat(
                    groups.Index().First(group => group.Item.Inputs.Contains(unit.Name)).Index,
                    unit.Length
                )
            ),
        ];
        return term => [.. term.Factors.Select(factor => ofInput[factor.Input]).Distinct().Order()];
    }

    // The bias follows from the plain corrections, so they get a model too where the run's terms are others.
    private QuantityModel? ModelOf(bool isPlain, bool isForVariances)
    {
        var (study, terms) = (quantity.Study, quantity.Terms);
        bool isApart =
            quantity.Assumptions.Truth is null && !terms.Select(term => term.Samples).SequenceEqual(quantity.Reached);
        var groups =
            !isPlain ? terms.Where(term => !term.IsLeftOut).Select(term => term.Samples)
            : isApart ? quantity.Reached
            : [];
        LocatedSolves Solves(GroupState group) =>
            isForVariances ? group.Solves(study).ForVariances(study.Space) : group.Solves(study);
        return _models.TryGetValue((isPlain, isForVariances), out var model)
            ? model
            : _models[(isPlain, isForVariances)] = QuantityModel.Of(study, groups, quantity.Index, Solves);
    }

    private Figures Unknown(Statistic asked)
    {
        string[] names =
            asked.Kind == StatisticKind.SobolIndices
                ? SobolStatistic.Names(TableShape.GroupsOf(quantity.Study.Model, asked))
                : [asked.Name];
        double[] unknown = [.. quantity.Terms.Select(_ => 1.0)];
        var target =
            asked.Tolerance is null || unknown.Length == 0
                ? null
                : quantity.Target(asked.Name, new Answer(0, unknown, unknown).Estimate(quantity, null), double.Epsilon);
        target?.Needs = new(asked.Name);
        return new(
            target is null ? [] : [target],
            [.. names.Select(name => StatisticEstimate.Unknown(asked.Kind, name))]
        );
    }

    private Figures OfTail(StatisticKind kind, string name, string statistic, double argument, Tolerance? tolerance)
    {
        double Allowed(double value) =>
            tolerance is null
                ? 0
                : ToleranceSplit
                    .Of(tolerance.Value * (tolerance.IsRelative ? Math.Abs(value) : 1), quantity.Study.Options)
                    .Sampling;
        Answer? By(QuantityModel? model) =>
            model is null ? null : TailQuestion.Answer(model, new(kind, argument, new(quantity, statistic, Allowed)));
        var answer = By(Model)!;
        var estimate = answer.Estimate(quantity, By(ModelOf(isPlain: true, isForVariances: false)));
        var target = tolerance is null ? null : quantity.Target(name, estimate, tolerance);

        // Ordinary samples answer for a probability p with about p(1 − p)/ε² solves, and a fit that does no better may
        // try a share of those.
        double single = answer.Value * (1 - answer.Value);
        bool gains =
            answer.Needs is not { IsProbability: true, Tail: null }
            || answer.Variances.Sum() * Model!.Levels[0].Solves.Counted < single / 2;
        target?.Needs = gains
            ? answer.Needs
            : answer.Needs! with
            {
                MostPoints = Math.Max(
                    Tuning.LookSamples / Tuning.Growth,
                    TrialShare * single / Math.Pow(target.Aim.Sampling, 2)
                ),
            };
        StatisticEstimate Figure()
        {
            var figure = estimate.Publish(kind, name, target) with { Argument = argument };
            figure =
                answer.Skipped is var (least, most) && kind != StatisticKind.Distribution
                    ? figure with
                    {
                        IntervalWithSkipped = new(figure.Interval.Lower + least, figure.Interval.Upper + most),
                    }
                    : figure;
            return answer.Needs!.IsProbability ? figure.Within(0, 1) : figure;
        }

        bool hasDetails =
            kind != StatisticKind.Distribution
            && answer is { At: not null, Needs.Tail: not null, Value: > 0 and < TailQuestion.Tail };
        // The figure is made only if it is read, since planning does not need its bias.
        return new(target is null ? [] : [target], Enumerable.Range(0, 1).Select(_ => Figure()))
        {
            Details = hasDetails ? () => new(answer.At!, answer.Needs!.Tail!()) : null,
        };
    }

    private Figures Indices(Statistic asked, InputGroup[] groups)
    {
        var groupsOf = GroupsOf(groups);
        int[] Classes(Monomial term) =>
            groupsOf(term) is var own
                ? [.. own.Length == 1 ? own : [], .. own.Select(group => groups.Length + group)]
                : [];
        string[] names = SobolStatistic.Names(groups);
        if (Shares(2 * groups.Length, Classes)?.ToArray() is not { } estimates)
        {
            return new([], [.. names.Select(name => StatisticEstimate.Unknown(asked.Kind, name))]);
        }

        var targets = names
            .Zip(estimates, (name, estimate) =>
                asked.Tolerance is null ? null : quantity.Target($"Sobol′ index '{name}'", estimate, asked.Tolerance)
            )
            .ToArray();
        foreach (var target in targets.OfType<AccuracyTarget>())
        {
            target.Needs = new(asked.Name)
            {
                MostPoints = TrialShare * (groups.Length + 2) / Math.Pow(target.Aim.Sampling, 2),
            };
        }

        return new(
            [.. targets.OfType<AccuracyTarget>()],
            estimates.Select((estimate, i) => estimate.Publish(asked.Kind, names[i], targets[i]).Within(0, 1))
        );
    }

    private sealed record Figures(IEnumerable<AccuracyTarget> Targets, IEnumerable<StatisticEstimate> Estimates)
        : ITableStatistic
    {
        public Func<TailDetails>? Details { get; init; }

        public StatisticEstimate Detailed(StatisticEstimate figure) =>
            Details?.Invoke() is { } details
                ? figure with
                {
                    Regions = details.Regions(),
                    Tail = details.Curve(),
                }
                : figure;
    }
}
