using HpMlmc.Models;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitted;

/// <summary>Integrates a model for a probability, a quantile or a CVaR, as finely as the answer needs it.</summary>
internal sealed class TailQuestion
{
    // The points in each copy of the first cloud. Each further one has four times as many.
    private const int FirstSize = 256;

    /// <summary>A tail below this probability gets solves of its own.</summary>
    public const double Tail = 0.1;

    // One below this needs a cloud of its own.
    private const double FarTail = 0.005;

    // What has this share of a variance adds about 5% to the error, and is not worth more effort.
    private const double Minor = 1.0 / 9;

    // The inputs' own law has this share of a tail's cloud, which bounds the weights.
    private const double OwnShare = 0.1;

    private readonly QuantityModel _model;
    private readonly Asked _asked;
    private readonly int _sign;
    private readonly double? _threshold;
    private readonly double _mass;
    private readonly Func<FittedTail, Answer> _answer;
    private Cloud? _latest;

    private TailQuestion(QuantityModel model, Asked asked)
    {
        (_model, _asked, var (kind, argument, answers)) = (model, asked, asked);
        if (kind is StatisticKind.Quantile or StatisticKind.Cvar)
        {
            (_sign, _mass) = kind == StatisticKind.Quantile && argument < 0.5 ? (-1, argument) : (1, 1 - argument);
            _answer = tail => kind == StatisticKind.Cvar ? answers.Cvar(tail, _mass) : answers.Quantile(tail, _mass);
            return;
        }

        // The smaller side is the tail. A value on the threshold counts as above it only for "below".
        var solves = Counting.Solves(model, 1);
        _sign = solves.MassAbove(argument) <= solves.MassAbove(double.NegativeInfinity) / 2 ? 1 : -1;
        bool isStrict = kind == StatisticKind.ProbabilityBelow == _sign < 0;
        double threshold = isStrict ? _sign * argument : Math.BitDecrement(_sign * argument);
        (_threshold, _mass) = (threshold, Plain(FirstSize, _sign).MassAbove(threshold));
        _answer = tail => answers.Probability(tail, threshold, IsComplement, CountsFailures);
    }

    private InputSpace Space => _model.Study.Space;

    private bool IsComplement => _asked.Kind == StatisticKind.ProbabilityAbove == _sign < 0;

    private bool CountsFailures => _threshold is not null && !IsQuick && _model.Study.Options.FailedSolveIsFailure;

    // The distribution function has many points, and reaches only as far as a plain cloud does.
    private bool IsQuick => _asked.Kind == StatisticKind.Distribution;

    /// <summary>The law that covers the tail. Each part has about the share of the probability that it holds.</summary>
    private NormalMixture Cover
    {
        get
        {
            if (field is not null)
            {
                return field;
            }

            var solves = _model.Levels.SelectMany(level => level.Solves.Points.Scores);
            double[] Values(double[][] points) => Array.ConvertAll(_model.At(Space.At(points)), value => _sign * value);
            double level = _threshold
                ?? (_mass >= FarTail ? Plain(FirstSize, _sign).ValueAt(_mass) : double.PositiveInfinity);
            (double[][] points, double reached) = new TailSearch(Values, Space.Dimension, Space.Seed).Find(
                level,
                double.IsFinite(level) ? Threshold.LeastMass : _mass,
                solves,
                looksWidely: true
            );
            var cover = Clusters.Weighed(Clusters.Of(points), Space.Seed, points =>
                [.. Values(points).Select(value => value >= reached)]
            );
            return field = RareValueCover.AddTo(cover, Counting.Solves(_model, _sign), reached);
        }
    }

    /// <summary>
    /// Answers by the model or, where its misses make the error, by one that is better at the threshold.
    /// </summary>
    public static Answer Answer(QuantityModel model, Asked asked)
    {
        if (asked.Kind is not (StatisticKind.Quantile or StatisticKind.Cvar) && model.Atoms.Length > 0)
        {
            (model, double clear) = model.ClearOf(
                asked.Argument,
                asked.Kind == StatisticKind.ProbabilityBelow ? 1 : -1
            );
            asked = asked with { Argument = clear };
        }

        var question = new TailQuestion(model, asked);
        var first = question._answer(question.Clouds().First());
        (double threshold, double[] variances) = first.Threshold!.Value;
        double allowed = asked.Answers.Allowed(first.Value);

        // A model that never comes near the threshold shows no such error, even where solves pass it.
        bool Passes(int level) =>
            model.Carried[level] is var (foretold, solved)
            && solved.Zip(foretold).Any(one => one.First > threshold != one.Second > threshold);
        bool IsWanted(int level) =>
            variances[level] > Minor * allowed * allowed || (level == 0 && Passes(level) && question._mass < Tail);
        var near =
            question.IsQuick || asked.Answers.Allowed(1) == 0
                ? model
                : model.Near(threshold, asked.Kind != StatisticKind.Cvar, IsWanted);
        var fitted = near == model ? question : new TailQuestion(near, asked);
        return fitted.OrByCount(fitted.Finely(near == model ? first : null));
    }

    /// <summary>Counts the solves too where the fit has had its chance, and says where the next ones belong.</summary>
    private Answer OrByCount(Answer fitted)
    {
        var solves = _model.Levels[0].Solves;
        double allowed = _asked.Answers.Allowed(fitted.Value);
        bool isOpen =
            !IsQuick
            && (_model.IsCounted || fitted.BaseVariance > allowed * allowed)
            && solves.Counted >= (fitted.LeadShare > 0.5 ? Tuning.BeforeCounting / 2 : Tuning.BeforeCounting)
            && solves.InTails + _asked.Answers.Allowed(1) > 0;
        var tail = isOpen ? Counting.Solves(_model, _sign) : null;
        double threshold = _threshold ?? tail?.ValueAt(_mass) ?? 0;
        return
            tail?.MassAbove(threshold) < Tail
            && new Counting(tail, threshold, CountsFailures && !IsComplement).Challenge(
                fitted,
                _answer,
                _asked.Answers.Allowed
            )
                is var (answer, cover, share)
            ? Placed(answer, () => new([.. share < 1 ? Cover.Scaled(1 - share) : [], .. cover.Scaled(share)]))
            : Placed(fitted, _mass < Tail ? () => Cover : null);
    }

    private static Answer Placed(Answer answer, Func<NormalMixture>? cover)
    {
        // Leads get their share of the error, but never all or none of the solves.
        double share = answer.Leads.Length > 0 ? Math.Clamp(answer.LeadShare, Tuning.SideShare, Tuning.Gain) : 0;
        NormalMixture Law() =>
            new([.. cover!().Scaled(1 - share), .. share > 0 ? new NormalMixture(answer.Leads).Scaled(share) : []]);
        return answer with { Needs = answer.Needs! with { Tail = cover is null ? null : Law } };
    }

    /// <summary>Answers with clouds of ever more points, given any answer by the first.</summary>
    private Answer Finely(Answer? first)
    {
        Answer? answer = null;
        foreach (var tail in Clouds())
        {
            answer = answer is null && first is not null ? first : _answer(tail);
            double allowed = _asked.Answers.Allowed(answer.Value);
            if (allowed == 0 || answer.CloudVariance <= Minor * Math.Max(allowed * allowed, answer.Variances.Sum()))
            {
                break;
            }
        }

        return answer!;
    }

    private FittedTail Plain(int size, int sign) => _model.Tail(Space.PlainCloud(size), sign);

    private IEnumerable<FittedTail> Clouds()
    {
        IEnumerable<int> Sizes(int first) =>
            Enumerable
                .Range(0, 8)
                .Select(step => first << (2 * step))
                .TakeWhile(size => size == first || (long)size * Cloud.Copies * Space.Dimension <= Cloud.MostNumbers);
        var plain = Sizes(FirstSize).Select(size => Plain(size, _sign));
        var own = Sizes(FirstSize).Select(size => _model.Tail(OwnCloud(size), _sign));
        return _mass >= Tail || IsQuick ? plain : plain.Take(_mass >= FarTail ? 2 : 0).Concat(own);
    }

    private Cloud OwnCloud(int size) =>
        size == _latest?.Size
            ? _latest
            : _latest = new(Space, new([.. Space.Own.Scaled(OwnShare), .. Cover.Scaled(1 - OwnShare)]), size);

    /// <summary>A kind of statistic, its threshold or probability, and what answers it.</summary>
    internal sealed record Asked(StatisticKind Kind, double Argument, TailAnswers Answers);
}
