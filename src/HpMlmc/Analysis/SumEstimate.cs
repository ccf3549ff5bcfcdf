using System.Numerics.Tensors;
using HpMlmc.ErrorModel;
using HpMlmc.Models;

namespace HpMlmc.Analysis;

/// <summary>A telescoping sum's value and error. It hands what the samples show to the error model.</summary>
internal sealed class SumEstimate
{
    /// <summary>Errors are sums of squares, which a double cannot hold with all digits for smaller figures.</summary>
    public const double LeastSize = 1e-140;

    private readonly ITelescopingSum _sum;

    /// <param name="sum">The statistic.</param>
    /// <param name="levels">
    /// The levels up to the first with no sample. The first may be a level above 0, alone, and the sum then leaves out
    /// the corrections up to that level.
    /// </param>
    /// <param name="assumptions">What is known of them beforehand.</param>
    public SumEstimate(ITelescopingSum sum, IReadOnlyList<LevelState> levels, BiasAssumptions assumptions)
    {
        _sum = sum;
        LevelTerm[] seen = [.. levels.Select(level => new LevelTerm(sum, level))];
        Samples = [.. seen.Select((term, l) => term.Samples with { IsLeftOut = l > 0 && l <= levels[0].Layout.Level })];
        var errors = LevelError.Of(Samples, assumptions.Refinement);
        var terms = new Correction[levels.Count];
        var corrections = new Correction[levels.Count];
        for (int l = 0; l < levels.Count; l++)
        {
            var space = sum.Space(levels[l]);
            double[] term = sum.Increments is { } increments ? [increments[l]] : seen[l].Estimate(errors[l]);
            terms[l] = new(
                space.Length == 1 ? term[0] : space.Norm(term),
                Math.Sqrt(errors[l].TermVariance),
                space.Length == 1
            );
            corrections[l] = AsEvidence(
                terms[l] with
                {
                    Error = Math.Sqrt(errors[l].LikelyVariance),
                },
                space.Norm(term),
                sum.Rounding(levels[l])
            );
            if (l > 0)
            {
                corrections[l] = corrections[l] with { NoiseBelow = Samples[l].NoiseLike(Samples[l - 1]) };
            }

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
        double[] roundings =
        [
            .. levels.Select(level =>
                level.Layout.Info.Rounding is > 0 and var share
                    ? sum.EffectOfRounding(share, sum.Space(levels[^1]), Values)
                    : 0
            ),
        ];
        double Rounding(int l) => l < 0 ? 0 : roundings[l];
        Correction Blurred(Correction term, int l) =>
            term with
            {
                Error = double.Hypot(term.Error, Rounding(l) + Rounding(l - 1)),
            };

        Blur = Rounding(levels.Count - 1) + Rounding(levels.Count - 2);
        Terms = terms;
        Errors = errors;
        PlainShares = [.. errors.Select(level => level.PlainShare)];
        IsTooSmall =
            Values.ContainsAnyExcept(0)
            && Values.All(value => Math.Abs(value) < LeastSize)
            && Samples.All(level => level.Single.Variance < LeastSize * LeastSize);
        double statistical = levels.Count == 0 ? double.PositiveInfinity : Math.Sqrt(errors.Sum(l => l.Variance));
        Error = new TotalError(
            IsTooSmall ? Math.Max(statistical, LeastSize) : statistical,
            new BiasEstimate([.. corrections.Select(Blurred)], assumptions, Rounding(levels.Count - 1))
        );
    }

    public IReadOnlyList<LevelSamples> Samples { get; }

    public IReadOnlyList<LevelError> Errors { get; }

    /// <summary>Each level's term as it was observed.</summary>
    public IReadOnlyList<Correction> Terms { get; }

    /// <summary>How far the finest correction may be off through the rounding that its two levels state.</summary>
    public double Blur { get; }

    /// <summary>The estimate, in the space of the finest level. It is empty with no sample.</summary>
    public double[] Values { get; } = [];

    public double Norm { get; } = double.NaN;

    /// <summary>The estimate of a single number with its sign, or else the norm.</summary>
    public double Value => Values is [var only] ? only : Norm;

    /// <summary>The weight of each level's plain samples beside its replicates.</summary>
    public IReadOnlyList<double> PlainShares { get; }

    public TotalError Error { get; }

    /// <summary>Whether its size is below <see cref="LeastSize"/>, which is then all that bounds its error.</summary>
    public bool IsTooSmall { get; }

    /// <summary>The estimate as a result shows it.</summary>
    public StatisticEstimate Publish(StatisticKind kind, string name, Demand? demand) =>
        new()
        {
            Kind = kind,
            Name = name,
            Value = Value,
            StatisticalError = Error.Statistical,
            BiasEstimate = Error.Bias.Size,
            Interval = ConfidenceInterval.Around(Value, Error.Margin),
            Tolerance = demand?.Tolerance is { } tolerance && double.IsFinite(tolerance) ? tolerance : null,
            Converged = demand is { IsMet: true },
        };

    /// <summary>What other samples would show of the same statistic.</summary>
    public LevelSamples Observe(LevelState level) => new LevelTerm(_sum, level).Samples;

    private static Correction AsEvidence(Correction term, double norm, double rounding) =>
        norm <= rounding ? term with { Size = 0 }
        : term.HasSign ? term with { Size = double.CopySign(norm, term.Size) }
        : Correction.OfNorm(norm, term.Error);
}
