using HpMlmc.Analysis.Table;
using HpMlmc.ErrorModel;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Sampling.Sums;

namespace HpMlmc.Analysis;

/// <summary>A group's finished samples, and what they cost.</summary>
internal sealed class GroupState
{
    // The clock may not tick during a trivial solve, and the optimizer divides by the work.
    private const double LeastWork = 1e-9;

    private readonly Dictionary<string, GroupState> _tables = [];
    private LocatedSolves? _solves;

    /// <summary>The work is what the options state, or else the solver's own count if reported, or the time.</summary>
    public GroupState(Study study, SampleLedger ledger, Group group, bool workIsReported)
    {
        (Group, Layout) = (group, study.Layout(group));
        var held = ledger
            .StreamsOf(group)
            .SelectMany(stream => ledger.Blocks(stream).Select(block => (stream, block)))
            .ToLookup(one => study.Design(one.stream.Design) is IEstimatingDesign);
        (Blocks, Asides) = ([.. held[true]], [.. held[false].Select(one => one.block)]);
        Pooled = Collect(study);

        // Points that were placed in a tail show the moments badly by themselves, and well beside all other solves.
        if (
            study is { StartsWithFit: true, IsAutomatic: true }
            && Sets.Values.Any(set => set.Located(this) == Solves(study))
        )
        {
            (Pooled, Borrowed) = (
                Solves(study).Moments(Pooled, group),
                (int)Math.Max(0, Solves(study).Counted - Samples)
            );
        }

        (Sampled, Skipped) = (SampleCounts.Covering(study, ledger, group), Pooled.Skipped);

        // Samples from before the run had Sobol′ indices took fewer solves than the next one will.
        double share =
            Samples == 0 || study.InputsPerSample == 1 ? 1 : InputsSolved(study) / Samples / study.InputsPerSample;
        (double work, WorkDeviation) = study.StatedWork(group) is { } stated
            ? (stated * share, 0)
            : Pooled.Cost(workIsReported);
        Work = work > 0 ? work / share : LeastWork;
        Spent =
            (Samples * Work * share)
            + Asides.Sum(block =>
                block.Count * ((study.StatedWork(group) / study.InputsPerSample) ?? block.Cost(workIsReported).Mean)
            );
        Corrections = [.. Layout.Spaces.Select((_, quantity) => Reduce(quantity))];
    }

    private GroupState(GroupState paired, double work, Func<SampleBlock, SampleBlock> view)
    {
        (Group, Layout, Work) = (Group.Alone(paired.Group.Level), paired.Layout.With(null), work);
        (Blocks, Sampled, Pooled) = ([], SampleCounts.None, view(paired.Pooled));
        Sets = new(paired.Sets.ToDictionary(set => set.Key, set => set.Value.WithoutCoarse(view)));
        Corrections = [.. Layout.Spaces.Select((_, quantity) => Reduce(quantity))];
    }

    private GroupState(GroupState whole, Study study, TableShape needed)
    {
        (Group, Layout, Work, Row) = (whole.Group, whole.Layout, whole.Work, study.Row(whole.Group.Level));
        (Sampled, Corrections, var rows) = (whole.Sampled, whole.Corrections, new KeptRows(study, Group, needed));
        var streams = whole
            .Blocks.Where(held => !study.Design(held.Stream.Design).KeepsValues)
            .GroupBy(held => held.Stream, held => held.Block);
        Blocks = [.. streams.SelectMany(stream => rows.Of([.. stream]).Select(block => (stream.Key, block)))];
        Pooled = Collect(study);
        Unusable = whole.Counts.Minus(Counts!);
    }

    public Group Group { get; }

    public LevelLayout Layout { get; }

    /// <summary>The layout of the rows, if this is a <see cref="Table"/>.</summary>
    public RowLayout? Row { get; }

    /// <summary>The blocks, which hold those rows.</summary>
    public IReadOnlyList<(SampleStream Stream, SampleBlock Block)> Blocks { get; }

    /// <summary>The blocks that were paid for, and that no estimate rests on.</summary>
    public IReadOnlyList<SampleBlock> Asides { get; } = [];

    /// <summary>What <see cref="Sampled"/> counts beyond <see cref="Samples"/>.</summary>
    public long Uncounted => Skipped + Asides.Sum(block => block.Length);

    public double CoreSeconds => (Samples * Pooled.MeanSeconds) + Asides.Sum(block => block.Count * block.MeanSeconds);

    /// <summary>The moments of all its samples, as if they were independent.</summary>
    public SampleBlock Pooled { get; }

    /// <summary>The samples of each design that has any, by its id.</summary>
    public SortedList<int, ISampleSet> Sets { get; } = [];

    /// <summary>How far its streams have been sampled.</summary>
    public SampleCounts Sampled { get; }

    public long Samples => Pooled.Count;

    /// <summary>The earlier solves that its moments rest on too.</summary>
    public int Borrowed { get; }

    /// <summary>The failed samples that were left out.</summary>
    public long Skipped { get; }

    /// <summary>The samples that the estimate rests on.</summary>
    public SampleCounts Counts => field ??= SampleCounts.Of(Sets.Select(set => (set.Key, set.Value.Size)));

    /// <summary>The samples that a <see cref="Table"/> lacks, since too little was kept of them.</summary>
    public SampleCounts Unusable { get; } = SampleCounts.None;

    /// <summary>The work w_l of a further sample.</summary>
    public double Work { get; }

    /// <summary>The work of all its samples.</summary>
    public double Spent { get; }

    public double WorkDeviation { get; }

    /// <summary>The correction to each quantity.</summary>
    public IReadOnlyList<CorrectionState> Corrections { get; }

    public ReadOnlySpan<double> FineMean(int quantity) =>
        Pooled.Values.Means(Layout.Offset(quantity), Layout.Spaces[quantity].Length);

    /// <summary>
    /// The work of one solve on each level, from corrections that each cost their level plus the one below.
    /// </summary>
    public static double[] SolveWork(Study study, IEnumerable<GroupState> groups)
    {
        List<double> work = [];
        foreach (var level in groups.Where(state => state.Group.IsCorrection))
        {
            // Noise in measured times must not make the finer solve the cheaper one.
            work.Add(
                study.StatedWork(Group.Alone(work.Count))
                    ?? (work.Count == 0 ? level.Work : Math.Max(level.Work - work[^1], level.Work / 2))
            );
        }

        return [.. work];
    }

    /// <summary>What these samples would show without the level below, given their work and kurtosis then.</summary>
    public GroupState AsIfAlone(double work, double kurtosis) =>
        new(this, work, block => block.With(FineSums.Of(block.Pair!, kurtosis)));

    /// <summary>Those of its samples of which enough was kept for a question, as rows with no moments.</summary>
    public GroupState Table(Study study, TableShape needed) =>
        _tables.GetValueOrDefault(TableShape.Describe(needed))
        ?? (_tables[TableShape.Describe(needed)] = new(this, study, needed));

    /// <summary>Its kept solves, as a fit takes them.</summary>
    public LocatedSolves Solves(Study study) =>
        _solves ??= LocatedSolves.Of(study, Group, Blocks, study.EarlierOf(Group));

    /// <summary>Hands the blocks to their designs, and gives the moments of them all.</summary>
    private SampleBlock Collect(Study study)
    {
        foreach (var design in Blocks.GroupBy(held => held.Stream.Design))
        {
            var copies = design.GroupBy(held => held.Stream, held => held.Block).Select(Enumerable.ToArray);
            Sets[design.Key] = ((IEstimatingDesign)study.Design(design.Key)).Collect(Group, [.. copies]);
        }

        return SampleBlock.Total([.. Sets.Values.SelectMany(set => set.AsIndependent)])
            ?? new(Group.Level, Layout.Length);
    }

    private double InputsSolved(Study study)
    {
        var inputs = study.Table!.Lineage.ToDictionary(
            shape => study.Row(Group.Level, shape).Width,
            shape => shape.InputsPerSample
        );
        return Samples
            + Blocks.SelectMany(held => held.Block.Rows.Pieces).Sum(rows => rows.Count * (inputs[rows.Width] - 1.0));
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
        double rounding = Layout.Below is null
            ? 0
            : CorrectionState.RelativeRounding * (RoundedSize(quantity) + Math.Sqrt(fineVariance));
        double kurtosis = Scatter.NormalKurtosis + (double.IsFinite(excess) ? excess : 0);

        // Two models in proportion are tied too, up to a constant and the half of its digits that a weight has.
        rounding += Group.IsWeighted ? Math.Sqrt(CorrectionState.RelativeRounding * fineVariance) : 0;
        bool hasNoMean =
            Layout.Below is null
            || Group.IsWeighted
            || space.Norm(Pooled.Correction.Means(offset, space.Length)) <= rounding;
        return new(Samples, variance, Math.Max(Scatter.LeastKurtosis, kurtosis), fineVariance, rounding, hasNoMean);
    }

    /// <summary>The norm of the fine mean, without entries whose correction is exactly zero, and not rounded.</summary>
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
