using System.Numerics.Tensors;
using HpMlmc.ErrorModel;
using HpMlmc.Models;

namespace HpMlmc.Analysis;

/// <summary>A telescoping sum's value and error. It hands what the samples show to the error model.</summary>
internal sealed class SumEstimate
{
    /// <summary>Errors are sums of squares, which a double cannot hold with all digits for smaller figures.</summary>
    public const double LeastSize = 1e-140;

    /// <summary>The bias is given where the terms are not the corrections that it follows from.</summary>
    public SumEstimate(ITelescopingSum sum, Term[] summed, BiasAssumptions assumptions, BiasEstimate? bias = null)
    {
        Sum = sum;
        GroupState[] levels = [.. summed.Select(term => term.Samples)];
        ObservedTerm[] seen = [.. levels.Select(level => new ObservedTerm(sum, level))];
        Samples = [.. seen.Zip(summed, Weighted)];
        var errors = TermError.Of(Samples, assumptions.Refinement);
        var terms = new Correction[levels.Length];
        var corrections = new Correction[levels.Length];
        for (int l = 0; l < levels.Length; l++)
        {
            var space = sum.Space(levels[l]);
            double[] term = sum.Increments is { } increments ? [increments[l]] : seen[l].Estimate(errors[l].Shares);
            TensorPrimitives.Multiply(term, sum.Scale(summed[l].Weight(sum.Quantity)), term);
            double size = space.Length == 1 ? term[0] : space.Norm(term);
            terms[l] = new(size, Math.Sqrt(errors[l].TermVariance), HasSign: space.Length == 1);
            var likely = terms[l] with { Error = Math.Sqrt(errors[l].LikelyVariance) };
            corrections[l] = AsEvidence(likely, space.Norm(term), sum.Rounding(levels[l]));

            if (Samples[l].IsLeftOut)
            {
                continue;
            }

            if (l > 0)
            {
                double[] carried = new double[term.Length];
                sum.Prolong(levels[l], Values, carried);
                TensorPrimitives.Add(term, carried, term);
            }

            (Values, Norm) = (term, space.Norm(term));
        }

        // What a level of low precision gets wrong shows in its two corrections as noise that no sample averages out.
        double EffectOf(double? share) =>
            share > 0 ? sum.EffectOfRounding(share.Value, sum.Space(levels[^1]), Values) : 0;
        double[] roundings = [.. levels.Select(level => EffectOf(level.Layout.Info.Rounding))];
        double Rounding(int l) => l < 0 ? 0 : roundings[l];
        Correction WithRounding(Correction term, int l) =>
            new(term.Size, double.Hypot(term.Error, Rounding(l) + Rounding(l - 1)), term.HasSign);

        // Coarse levels that the inputs do not move at all say nothing of how those that they do move go on.
        int blind = Samples.All(level => level.IsFlat) ? 0 : Samples.TakeWhile(level => level.IsFlat).Count();
        RoundingNoise = Rounding(levels.Length - 1) + Rounding(levels.Length - 2);
        (Terms, Errors, Shares) = (terms, errors, [.. errors.Select(term => term.Shares)]);
        IsTooSmall =
            Values.ContainsAnyExcept(0)
            && Values.All(value => Math.Abs(value) < LeastSize)
            && Samples.All(level => level.Single.Variance < LeastSize * LeastSize);
        double statistical = levels.Length == 0 ? double.PositiveInfinity : Math.Sqrt(errors.Sum(l => l.Variance));
        Error = new TotalError(
            IsTooSmall ? Math.Max(statistical, LeastSize) : statistical,
            bias
                ?? new BiasEstimate(
                    [.. corrections.Select(WithRounding)],
                    assumptions,
                    Rounding(levels.Length - 1),
                    blind
                )
        );
    }

    public ITelescopingSum Sum { get; }

    public IReadOnlyList<TermSamples> Samples { get; }

    public IReadOnlyList<TermError> Errors { get; }

    /// <summary>Each level's term as it was observed.</summary>
    public IReadOnlyList<Correction> Terms { get; }

    /// <summary>How far the finest correction may be off through the rounding that its two levels state.</summary>
    public double RoundingNoise { get; }

    /// <summary>The estimate, in the space of the finest level. It is empty with no sample.</summary>
    public double[] Values { get; } = [];

    public double Norm { get; } = double.NaN;

    /// <summary>The estimate of a single number with its sign, or else the norm.</summary>
    public double Value => Values is [var only] ? only : Norm;

    /// <summary>The weight of each design in each term.</summary>
    public IReadOnlyList<double[]> Shares { get; }

    public TotalError Error { get; }

    /// <summary>Whether its size is below <see cref="LeastSize"/>, which is then all that bounds its error.</summary>
    public bool IsTooSmall { get; }

    /// <summary>The estimate as a result shows it.</summary>
    public StatisticEstimate Publish(StatisticKind kind, string name, AccuracyTarget? target) =>
        new()
        {
            Kind = kind,
            Name = name,
            Value = Value,
            StatisticalError = Error.Statistical,
            BiasEstimate = Error.Bias.Size,
            Interval = ConfidenceInterval.Around(Value, Error.Margin),
            Tolerance = target?.KnownTolerance,
            Converged = target is { IsMet: true },
        };

    /// <summary>What other samples would show of the same statistic.</summary>
    public TermSamples Observe(Term term) => Weighted(new ObservedTerm(Sum, term.Samples), term);

    private TermSamples Weighted(ObservedTerm seen, Term term) =>
        seen.Samples.Scaled(Math.Pow(Sum.Scale(term.Weight(Sum.Quantity)), 2)) with
        {
            IsLeftOut = term.IsLeftOut,
            IsWeighted = term.IsWeighted,
        };

    private static Correction AsEvidence(Correction term, double norm, double rounding) =>
        norm <= rounding ? term with { Size = 0 }
        : term.HasSign ? term with { Size = double.CopySign(norm, term.Size) }
        : Correction.OfNorm(norm, term.Error);
}
