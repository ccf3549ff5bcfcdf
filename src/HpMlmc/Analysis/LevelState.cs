using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis;

/// <summary>What a level's finished samples say.</summary>
internal sealed class LevelState
{
    private const double MachineEpsilon = 2.220446049250313e-16;

    public LevelState(Study study, LevelLayout layout, SampleLedger ledger, SampleBlock pooled, bool workIsReported)
    {
        Layout = layout;
        Pooled = pooled;
        Quasi = QuasiEstimate.Of(layout, ledger, pooled);
        Sampled = LevelTarget.Covering(ledger, layout.Level);
        (double work, double deviation) = study.StatedWork(layout.Level) is { } stated ? (stated, 0) : pooled.Cost(workIsReported);

        // The clock may not tick during a trivial solve, and the optimizer divides by the work.
        Work = work > 0 ? work : 1e-9;
        Corrections = [.. layout.Spaces.Select((_, quantity) => Reduce(quantity, deviation))];
    }

    public LevelLayout Layout { get; }

    /// <summary>All the level's samples as one block.</summary>
    public SampleBlock Pooled { get; }

    /// <summary>What the replicates say, or null where sampling is plain.</summary>
    public QuasiEstimate? Quasi { get; }

    /// <summary>How far the level's streams have been sampled.</summary>
    public LevelTarget Sampled { get; }

    public long Samples => Pooled.Count;

    /// <summary>The work w_l of one sample.</summary>
    public double Work { get; }

    /// <summary>The correction to each quantity.</summary>
    public IReadOnlyList<CorrectionState> Corrections { get; }

    /// <summary>The estimate of the correction's mean.</summary>
    public ReadOnlySpan<double> Mean => Quasi is null ? Pooled.Correction.Mean : Quasi.Mean;

    public ReadOnlySpan<double> FineMean => (Pooled.Pair ?? Pooled.Correction).Mean[..Layout.Length];

    private CorrectionState Reduce(int quantity, double workDeviation)
    {
        QuantitySpace space = Layout.Spaces[quantity];
        ReadOnlySpan<double> weights = space.Weights.AsSpan();
        int offset = Layout.Offset(quantity);
        double variance = Pooled.Correction.Variance(offset, weights);
        double fineVariance = (Pooled.Pair ?? Pooled.Correction).Variance(offset, weights);
        if (!double.IsFinite(variance + fineVariance))
        {
            throw new MlmcException($"The variance of {Layout.NameOf(offset)} is too large for a double. Give the quantity a larger unit.");
        }

        double kurtosis = Pooled.Correction.ExcessKurtosis(offset, weights);
        return new CorrectionState
        {
            Statistics = new LevelStatistics
            {
                Samples = Samples,
                Variance = variance,
                ExcessKurtosis = double.IsFinite(kurtosis) ? kurtosis : 0,
                Work = Work,
                WorkDeviation = workDeviation,
            },
            MeanNorm = space.Norm(Layout.Slice(Mean, quantity)),
            ErrorVariance = Quasi?.ErrorVariances[quantity] ?? (Samples < 2 ? double.PositiveInfinity : variance / Samples),
            Scatter = Quasi?.Scatters[quantity],
            FineVariance = fineVariance,
            Rounding = Layout.Level == 0 ? 0 : 4 * MachineEpsilon * (RoundedSize(quantity) + Math.Sqrt(fineVariance)),
        };
    }

    /// <summary>The norm of the fine mean, without entries whose correction is exactly zero and so has no rounding error.</summary>
    private double RoundedSize(int quantity)
    {
        double[] sizes = Layout.Slice(FineMean, quantity).ToArray();
        ReadOnlySpan<double> means = Layout.Slice(Mean, quantity);
        ReadOnlySpan<double> squares = Layout.Slice(Pooled.Correction.CentralSquares, quantity);
        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = means[i] == 0 && squares[i] == 0 ? 0 : sizes[i];
        }

        return Layout.Spaces[quantity].Norm(sizes);
    }
}
