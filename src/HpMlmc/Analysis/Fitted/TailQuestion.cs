using HpMlmc.Models;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis.Fitted;

/// <summary>Integrates a model for a probability, a quantile or a CVaR, as finely as the answer needs it.</summary>
internal sealed class TailQuestion
{
    // The points in each copy of the first cloud. Each further one has four times as many.
    private const int FirstSize = 256;

    // A tail below the first probability gets solves of its own, and one below the second needs a cloud of its own.
    private const double Tail = 0.1;
    private const double FarTail = 0.005;

    // The integration may add about 5% to an error.
    private const double CloudShare = 1.0 / 9;

    // The inputs' own law has this share of a tail's cloud, which bounds the weights.
    private const double OwnShare = 0.2;

    private readonly QuantityModel _model;
    private readonly int _sign;
    private readonly double? _threshold;
    private readonly double _mass;
    private readonly Func<FittedTail, Answer> _answer;
    private readonly Func<double, double> _allowed;

    public TailQuestion(QuantityState quantity, QuantityModel model, StatisticKind kind, string name, double argument, Func<double, double> allowed)
    {
        (_model, _allowed, var answers) = (model, allowed, new TailAnswers(quantity, name, allowed));
        if (kind is StatisticKind.Quantile or StatisticKind.Cvar)
        {
            (_sign, _mass) = kind == StatisticKind.Quantile && argument < 0.5 ? (-1, argument) : (1, 1 - argument);
            _answer = tail => kind == StatisticKind.Cvar ? answers.Cvar(tail, _mass) : answers.Quantile(tail, _mass);
            return;
        }

        // The smaller side is the tail. A value on the threshold counts as above it only for "below".
        _sign = Plain(FirstSize, 1).MassAbove(argument) <= 0.5 ? 1 : -1;
        bool isStrict = kind == StatisticKind.ProbabilityBelow == _sign < 0;
        double threshold = isStrict ? _sign * argument : Math.BitDecrement(_sign * argument);
        (_threshold, _mass) = (threshold, Plain(FirstSize, _sign).MassAbove(threshold));
        _answer = tail => answers.Probability(tail, threshold, isComplement: kind == StatisticKind.ProbabilityAbove == _sign < 0);
    }

    private InputSpace Space => _model.Study.Space;

    /// <summary>The law that covers the tail. Each part has about the share of the probability that it holds.</summary>
    private NormalMixture Cover
    {
        get
        {
            if (field is not null)
            {
                return field;
            }

            var solves = _model.Levels.Zip(_model.Carried).SelectMany(level => level.First.Solves.Points.Scores);
            double[] Values(double[][] points) => Array.ConvertAll(_model.Averages[^1].At(Space.At(points)), value => _sign * value);
            double level = _threshold ?? (_mass >= FarTail ? Plain(FirstSize, _sign).ValueAt(_mass) : double.PositiveInfinity);
            (double[][] points, double reached) = new TailSearch(Values, Space.Dimension, Space.Seed).Find(level, double.IsFinite(level) ? Threshold.LeastMass : _mass, solves);
            return field = Clusters.Weighed(Clusters.Of(points), Space.Seed, points => [.. Values(points).Select(value => value >= reached)]);
        }
    }

    /// <summary>Answers with clouds of ever more points. With no tolerance, only a far tail takes a second one.</summary>
    public Answer Answer(bool isQuick)
    {
        Answer? answer = null;
        foreach (var tail in Clouds(isQuick))
        {
            answer = _answer(tail);
            double allowed = _allowed(answer.Value);
            if (allowed == 0 || answer.CloudVariance <= CloudShare * Math.Max(allowed * allowed, answer.Variances.Sum()))
            {
                break;
            }
        }

        return answer! with { Needs = answer.Needs! with { Tail = _mass < Tail ? () => Cover : null } };
    }

    private FittedTail Plain(int size, int sign) => _model.Tail(Space.PlainCloud(size), sign);

    private IEnumerable<FittedTail> Clouds(bool isQuick)
    {
        IEnumerable<int> Sizes(int first) =>
            Enumerable.Range(0, 8).Select(step => first << (2 * step)).TakeWhile(size => size == first || (long)size * Cloud.Copies * Space.Dimension <= Cloud.MostNumbers);
        var plain = Sizes(FirstSize).Select(size => Plain(size, _sign));
        var own = Sizes(FirstSize / 2).Select(size => _model.Tail(new(Space, new([.. Space.Own.Scaled(OwnShare), .. Cover.Scaled(1 - OwnShare)]), size), _sign));
        return _mass >= Tail || isQuick ? plain : plain.Take(_mass >= FarTail ? 2 : 0).Concat(own);
    }
}
