using System.Numerics.Tensors;
using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis;

/// <summary>A telescoping sum's value and error. It hands what the samples show to the error model.</summary>
internal sealed class SumEstimate
{
    /// <param name="sum">The statistic.</param>
    /// <param name="levels">The levels from 0 up to the first with no sample.</param>
    /// <param name="assumptions">What is known of them beforehand.</param>
    public SumEstimate(ITelescopingSum sum, IReadOnlyList<LevelState> levels, BiasAssumptions assumptions)
    {
        FieldMoments?[] replicated = [.. levels.Select(level => ReplicateTerms(sum, level))];
        Samples = [.. levels.Select((level, l) => Observe(sum, level, replicated[l]))];
        var errors = LevelError.Of(Samples, assumptions.Refinement);
        var terms = new Correction[levels.Count];
        var corrections = new Correction[levels.Count];
        for (int l = 0; l < levels.Count; l++)
        {
            var space = sum.Space(levels[l]);
            double[] term = sum.Increments is { } increments
                ? [increments[l]]
                : Term(sum, levels[l], replicated[l], errors[l].PlainShare);
            terms[l] = new(
                space.Length == 1 ? term[0] : space.Norm(term),
                Math.Sqrt(errors[l].Variance),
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
                double[] carried = new double[term.Length];
                sum.Prolong(levels[l], Values, carried);
                TensorPrimitives.Add(term, carried, term);
            }

            (Values, Norm) = (term, space.Norm(term));
        }

        // What a level of low precision gets wrong shows in its two corrections as noise that no sample averages out.
        double Rounding(int l) => l < 0 ? 0 : Norm * (levels[l].Layout.Info.Rounding ?? 0);
        Correction Blurred(Correction term, int l) =>
            term with
            {
                Error = double.Hypot(term.Error, Rounding(l) + Rounding(l - 1)),
            };

        Terms = terms;
        PlainShares = [.. errors.Select(level => level.PlainShare)];
        Error = new TotalError(
            levels.Count == 0 ? double.PositiveInfinity : Math.Sqrt(errors.Sum(level => level.Variance)),
            new BiasEstimate([.. corrections.Select(Blurred)], assumptions, Rounding(levels.Count - 1))
        );
    }

    public IReadOnlyList<LevelSamples> Samples { get; }

    /// <summary>Each level's term as it was observed.</summary>
    public IReadOnlyList<Correction> Terms { get; }

    /// <summary>The estimate, in the space of the finest level. It is empty with no sample.</summary>
    public double[] Values { get; } = [];

    public double Norm { get; } = double.NaN;

    /// <summary>The estimate of a single number with its sign, or else the norm.</summary>
    public double Value => Values is [var only] ? only : Norm;

    /// <summary>The weight of each level's plain samples beside its replicates.</summary>
    public IReadOnlyList<double> PlainShares { get; }

    public TotalError Error { get; }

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

    private static Correction AsEvidence(Correction term, double norm, double rounding) =>
        norm <= rounding ? term with { Size = 0 }
        : term.HasSign ? term with { Size = double.CopySign(norm, term.Size) }
        : Correction.OfNorm(norm, term.Error);

    /// <summary>The moments of the replicates' estimates, which are independent of each other.</summary>
    public static FieldMoments? ReplicateTerms(ITelescopingSum sum, LevelState level)
    {
        if (level.Replicates is null)
        {
            return null;
        }

        double[] values = new double[sum.Space(level).Length];
        var moments = new FieldMoments(values.Length);
        foreach (var replicate in level.Replicates.Blocks)
        {
            sum.ReplicateTerm(level, replicate, values);
            moments.Add(values);
        }

        return moments;
    }

    private static LevelSamples Observe(ITelescopingSum sum, LevelState level, FieldMoments? replicated)
    {
        var weights = sum.Space(level).Weights.AsSpan();
        var single = sum.SingleScatter(level);
        return new LevelSamples(level.Counts, single)
        {
            IsTied = sum.IsTied(level),
            IsFlat = sum.IsFlat(level),
            LooksLikeIndicator = sum.LooksLikeIndicator(level),
            JumpSize = sum.JumpSize,
            Replicate =
                replicated is null || single.Variance == 0
                    ? new Scatter(0)
                    : new Scatter(
                        replicated.Variance(weights),
                        Scatter.NormalKurtosis + replicated.ExcessKurtosis(weights)
                    ),
        };
    }

    /// <summary>
    /// Blends the plain samples' estimate with the replicates', so that none is lost when a level changes its sampling.
    /// </summary>
    private static double[] Term(ITelescopingSum sum, LevelState level, FieldMoments? replicated, double plainShare)
    {
        double[] term = new double[sum.Space(level).Length];
        if (plainShare > 0)
        {
            sum.Term(level, level.Plain!, term);
        }

        for (int i = 0; replicated is not null && i < term.Length; i++)
        {
            term[i] = replicated.Mean[i] + (plainShare * (term[i] - replicated.Mean[i]));
        }

        return term;
    }
}
