using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis;

/// <summary>A level's finished samples, and what they cost.</summary>
internal sealed class LevelState
{
    // The clock may not tick during a trivial solve, and the optimizer divides by the work.
    private const double LeastWork = 1e-9;

    public LevelState(Study study, LevelLayout layout, SampleLedger ledger, SampleBlock pooled, bool workIsReported)
    {
        Layout = layout;
        Row = study.Row(layout.Level);
        Blocks = Row is null
            ? []
            :
            [
                .. ledger
                    .Streams.Where(stream => stream.Level == layout.Level)
                    .SelectMany(stream => ledger.Blocks(stream).Select(block => (stream, block))),
            ];
        Pooled = pooled;
        Replicates = ReplicateSet.Of(ledger, layout.Level);
        Plain = Replicates is null ? pooled : SampleBlock.Total(ledger.Blocks(SampleStream.Plain(layout.Level)));
        Sampled = LevelTarget.Covering(ledger, layout.Level);
        (double work, WorkDeviation) = study.StatedWork(layout.Level) is { } stated
            ? (stated, 0)
            : pooled.Cost(workIsReported);
        Work = work > 0 ? work : LeastWork;
        Corrections = [.. layout.Spaces.Select((_, quantity) => Reduce(quantity))];
    }

    public LevelLayout Layout { get; }

    /// <summary>The layout of the kept rows, or null if there are none.</summary>
    public RowLayout? Row { get; }

    /// <summary>The blocks that hold those rows.</summary>
    public IReadOnlyList<(SampleStream Stream, SampleBlock Block)> Blocks { get; }

    /// <summary>All the level's samples as one block.</summary>
    public SampleBlock Pooled { get; }

    /// <summary>The samples that count as independent, or null if the level has only replicates.</summary>
    public SampleBlock? Plain { get; }

    /// <summary>The replicates, or null while the level has none to speak of.</summary>
    public ReplicateSet? Replicates { get; }

    /// <summary>How far the level's streams have been sampled.</summary>
    public LevelTarget Sampled { get; }

    public long Samples => Pooled.Count;

    /// <summary>The samples that the estimate rests on.</summary>
    public SampleCounts Counts => new(Plain?.Count ?? 0, Replicates?.Count ?? 0, Replicates?.Points ?? 0);

    /// <summary>The work w_l of one sample.</summary>
    public double Work { get; }

    public double WorkDeviation { get; }

    /// <summary>The correction to each quantity.</summary>
    public IReadOnlyList<CorrectionState> Corrections { get; }

    public ReadOnlySpan<double> FineMean(int quantity) =>
        Pooled.Values.Means(Layout.Offset(quantity), Layout.Spaces[quantity].Length);

    /// <summary>
    /// The work of one solve on each level, from corrections that each cost their level plus the one below.
    /// </summary>
    public static double[] SolveWork(IReadOnlyList<LevelState> levels)
    {
        double[] work = new double[levels.Count];
        for (int l = 0; l < work.Length; l++)
        {
            // Noise in measured times must not make the finer solve the cheaper one.
            work[l] = l == 0 ? levels[l].Work : Math.Max(levels[l].Work - work[l - 1], levels[l].Work / 2);
        }

        return work;
    }

    private CorrectionState Reduce(int quantity)
    {
        var space = Layout.Spaces[quantity];
        var weights = space.Weights.AsSpan();
        int offset = Layout.Offset(quantity);
        double variance = Pooled.Correction.Variance(offset, weights);
        double fineVariance = Pooled.Values.Variance(offset, weights);
        if (!double.IsFinite(variance + fineVariance))
        {
            throw new MlmcException(
                $"The variance of {Layout.NameOf(offset)} is too large for a double. Give the quantity a larger unit."
            );
        }

        double excess = Pooled.Correction.ExcessKurtosis(offset, weights);
        double rounding =
            Layout.Level == 0
                ? 0
                : CorrectionState.RelativeRounding * (RoundedSize(quantity) + Math.Sqrt(fineVariance));
        return new CorrectionState
        {
            Samples = Samples,
            Variance = variance,
            Kurtosis = Math.Max(Scatter.LeastKurtosis, Scatter.NormalKurtosis + (double.IsFinite(excess) ? excess : 0)),
            FineVariance = fineVariance,
            Rounding = rounding,
            HasNoMean = Layout.Level == 0 || space.Norm(Pooled.Correction.Means(offset, space.Length)) <= rounding,
        };
    }

    /// <summary>
    /// The norm of the fine mean, without entries whose correction is exactly zero and so has no rounding error.
    /// </summary>
    private double RoundedSize(int quantity)
    {
        (int offset, int length) = (Layout.Offset(quantity), Layout.Spaces[quantity].Length);
        var sizes = Pooled.Values.Means(offset, length);
        var means = Pooled.Correction.Means(offset, length);
        var squares = Pooled.Correction.Squares(offset, length);
        var weights = Layout.Spaces[quantity].Weights.AsSpan();
        double sum = 0;
        for (int i = 0; i < sizes.Length; i++)
        {
            sum += means[i] == 0 && squares[i] == 0 ? 0 : weights[i] * sizes[i] * sizes[i];
        }

        return Math.Sqrt(sum);
    }
}
