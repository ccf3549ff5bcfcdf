using HpMlmc.Models;
using HpMlmc.Sampling;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis;

/// <summary>
/// The estimate of a level that has replicates. The mean of their means and the mean of the plain samples are independent,
/// and each is weighted by the inverse of its variance, so that no sample is lost when a level changes its sampling.
/// </summary>
internal sealed class QuasiEstimate
{
    private readonly LevelLayout _layout;
    private readonly ReplicateSet _replicates;
    private readonly SampleBlock? _plain;
    private readonly double[] _plainShares;

    private QuasiEstimate(LevelLayout layout, ReplicateSet replicates, SampleBlock? plain, FieldMoments pooled)
    {
        (_layout, _replicates, _plain) = (layout, replicates, plain);
        FieldMoments means = replicates.Means(block => block.Correction);
        int quantities = layout.Spaces.Count;
        (Scatters, ErrorVariances, _plainShares) = (new ReplicateScatter[quantities], new double[quantities], new double[quantities]);
        for (int q = 0; q < quantities; q++)
        {
            ReadOnlySpan<double> weights = layout.Spaces[q].Weights.AsSpan();
            int offset = layout.Offset(q);
            double variance = pooled.Variance(offset, weights);
            Scatters[q] = ReplicateScatter.Of(replicates, means.Variance(offset, weights), variance, 3 + pooled.ExcessKurtosis(offset, weights));
            double ofReplicates = ReplicateScatter.OfMean(Scatters[q].Variance, replicates.Count);
            _plainShares[q] = plain is null || ofReplicates == 0 ? 0 : ofReplicates / (ofReplicates + (variance / plain.Count));
            ErrorVariances[q] = (1 - _plainShares[q]) * ofReplicates;
        }

        Mean = means.Mean.ToArray();
        Blend(Mean, plain is null ? [] : plain.Correction.Mean);
    }

    /// <summary>The estimate of the correction's mean.</summary>
    public double[] Mean { get; }

    /// <summary>The variance of <see cref="Mean"/> in each quantity's norm.</summary>
    public double[] ErrorVariances { get; }

    public ReplicateScatter[] Scatters { get; }

    /// <summary>The estimate, or null while the level has no replicates to speak of.</summary>
    public static QuasiEstimate? Of(LevelLayout layout, SampleLedger ledger, SampleBlock pooled)
    {
        if (ReplicateSet.Of(ledger, layout.Level) is not { } replicates)
        {
            return null;
        }

        SampleBlock? plain = SampleBlock.Total(ledger.Blocks(SampleStream.Plain(layout.Level)));
        return new QuasiEstimate(layout, replicates, plain?.Count > 1 ? plain : null, pooled.Correction);
    }

    /// <summary>The variance of each fine value, followed above level 0 by that of each coarse one.</summary>
    public double[] Variances()
    {
        static FieldMoments Values(SampleBlock block) => block.Pair ?? block.Correction;

        double[] variances = _replicates.Variances(Values);
        Blend(variances, _plain is null ? [] : Values(_plain).PointwiseVariances());
        return variances;
    }

    private void Blend(Span<double> values, ReadOnlySpan<double> plain)
    {
        for (int start = 0; start < plain.Length; start += _layout.Length)
        {
            for (int q = 0; q < _plainShares.Length; q++)
            {
                for (int i = start + _layout.Offset(q); i < start + _layout.Offset(q + 1); i++)
                {
                    values[i] += _plainShares[q] * (plain[i] - values[i]);
                }
            }
        }
    }
}
