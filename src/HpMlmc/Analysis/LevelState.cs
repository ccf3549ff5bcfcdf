using HpMlmc.Analysis.Fitting;
using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Sampling.Sums;

namespace HpMlmc.Analysis;

/// <summary>A level's finished samples, and what they cost.</summary>
internal sealed class LevelState
{
    // The clock may not tick during a trivial solve, and the optimizer divides by the work.
    private const double LeastWork = 1e-9;

    /// <param name="study">The study.</param>
    /// <param name="ledger">The finished samples.</param>
    /// <param name="level">The level.</param>
    /// <param name="isAlone">Whether to take the samples that did not solve the level below, or the others.</param>
    /// <param name="workIsReported">Whether the solver's own count of work is used, or else the time.</param>
    public LevelState(Study study, SampleLedger ledger, int level, bool isAlone, bool workIsReported)
    {
        Layout = isAlone ? study.Layout(level).Alone() : study.Layout(level);
        Row = study.Row(level);
        SampleStream[] streams = [.. ledger.StreamsOf(level, isAlone)];
        Blocks = [.. streams.SelectMany(stream => ledger.Blocks(stream).Select(block => (stream, block)))];
        SampleBlock? Total(Func<SampleStream, bool> takes) =>
            SampleBlock.Total([.. Blocks.Where(held => takes(held.Stream)).Select(held => held.Block)]);

        var (drawn, fitted) = (Total(stream => !stream.IsFit), Total(stream => stream.IsFit));
        if (fitted is { Count: > 0 })
        {
            Fit = new FitPoints(study, Array.Find(streams, stream => stream.IsFit), fitted);
            fitted = fitted.With(Fit.Moments(isPaired: level > 0));
        }

        Pooled = SampleBlock.Total([.. new[] { drawn, fitted }.OfType<SampleBlock>()]) ?? new(level, Layout.Length);
        Replicates = ReplicateSet.Of(ledger, streams);
        Plain =
            Replicates is not null ? Total(stream => stream.IsPlain)
            : Fit is null ? Pooled
            : drawn;
        (Sampled, Skipped) = (LevelTarget.Covering(ledger, level, isAlone), Pooled.Skipped);
        (double work, WorkDeviation) = study.StatedWork(level, isAlone) is { } stated
            ? (stated, 0)
            : Pooled.Cost(workIsReported);
        Work = work > 0 ? work : LeastWork;
        Corrections = [.. Layout.Spaces.Select((_, quantity) => Reduce(quantity))];
    }

    private LevelState(LevelState paired, double work, Func<SampleBlock, SampleBlock> view)
    {
        (Layout, Blocks, Sampled, Work) = (paired.Layout.Alone(), [], new LevelTarget(0), work);
        Pooled = view(paired.Pooled);
        Plain =
            paired.Plain == paired.Pooled ? Pooled
            : paired.Plain is null ? null
            : view(paired.Plain);
        (Replicates, Fit) = (paired.Replicates?.Select(view), paired.Fit?.WithoutCoarse());
        Corrections = [.. Layout.Spaces.Select((_, quantity) => Reduce(quantity))];
    }

    public LevelLayout Layout { get; }

    /// <summary>The layout of the kept rows, or null if there are none.</summary>
    public RowLayout? Row { get; }

    /// <summary>The blocks, which hold those rows.</summary>
    public IReadOnlyList<(SampleStream Stream, SampleBlock Block)> Blocks { get; }

    /// <summary>All the level's samples as one block.</summary>
    public SampleBlock Pooled { get; }

    /// <summary>The samples that count as independent, or null if the level has only replicates.</summary>
    public SampleBlock? Plain { get; }

    /// <summary>The replicates, or null while the level has none to speak of.</summary>
    public ReplicateSet? Replicates { get; }

    /// <summary>The points that polynomials are fitted to, or null if there are none.</summary>
    public FitPoints? Fit { get; }

    /// <summary>How far the level's streams have been sampled.</summary>
    public LevelTarget Sampled { get; }

    public long Samples => Pooled.Count;

    /// <summary>The failed samples that were left out.</summary>
    public long Skipped { get; }

    /// <summary>The samples that the estimate rests on.</summary>
    public SampleCounts Counts =>
        new(Plain?.Count ?? 0, Replicates?.Count ?? 0, Replicates?.Points ?? 0, Fit?.Rows.Count ?? 0);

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

    /// <summary>What these samples would show if they had not solved the level below.</summary>
    /// <param name="work">The work of the level's own solve.</param>
    /// <param name="kurtosis">The kurtosis to assume of its values.</param>
    public LevelState AsIfAlone(double work, double kurtosis) =>
        new(this, work, block => block.With(FineSums.Of(block.Pair!, kurtosis)));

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
        double rounding = Layout.Below is null
            ? 0
            : CorrectionState.RelativeRounding * (RoundedSize(quantity) + Math.Sqrt(fineVariance));
        return new CorrectionState
        {
            Samples = Samples,
            Variance = variance,
            Kurtosis = Math.Max(Scatter.LeastKurtosis, Scatter.NormalKurtosis + (double.IsFinite(excess) ? excess : 0)),
            FineVariance = fineVariance,
            Rounding = rounding,
            HasNoMean = Layout.Below is null || space.Norm(Pooled.Correction.Means(offset, space.Length)) <= rounding,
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
