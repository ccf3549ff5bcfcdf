using HpMlmc.Analysis;
using HpMlmc.Models;
using HpMlmc.Options;
using HpMlmc.Planning.Rules;
using HpMlmc.Sampling;

namespace HpMlmc.Planning;

/// <summary>Where a run stands, as plain numbers. What to buy next is a pure function of it.</summary>
internal sealed record Standing(IReadOnlyList<TermCost> Terms, IReadOnlyList<Goal> Goals)
{
    /// <summary>The designs that the study allows, in the order of their ids.</summary>
    public required IReadOnlyList<IPlannedDesign> Designs { get; init; }

    public required IAllocator Allocator { get; init; }

    /// <summary>The design that the goals which rest on a fit buy, if the study allows it.</summary>
    public IPlacingDesign? Placing => Designs.OfType<IPlacingDesign>().SingleOrDefault();

    /// <summary>The work of a level's sample where the options state it.</summary>
    public Func<int, double?> StatedWork { get; init; } = _ => null;

    /// <summary>The samples with which a level starts.</summary>
    public Func<int, long> WarmUp { get; init; } = _ => 3;

    /// <summary>How many levels the run may use.</summary>
    public int MostLevels { get; init; } = int.MaxValue;

    /// <summary>
    /// The work so far, beyond what the terms' samples would cost now. Most is that of levels left out.
    /// </summary>
    public double AbandonedWork { get; init; }

    public double Work => AbandonedWork + Terms.Sum(level => level.Samples * level.Work);

    /// <summary>The goals whose statistics have shown more than one value.</summary>
    public IEnumerable<Goal> Varying => Goals.Where(goal => !goal.IsConstant);

    /// <summary>The standing of a run or, with no state, of one that has not begun.</summary>
    public static Standing Of(Study study, RunState? state, IEnumerable<Goal> goals)
    {
        IPlannedDesign[] designs = [.. study.Designs.OfType<IPlannedDesign>().Where(design => design.IsOffered)];
        return new([.. state?.Terms.Select(term => TermCost.Of(term.Samples)) ?? []], [.. goals])
        {
            Designs = designs,
            Allocator =
                designs.Length > 1
                    ? new MixedAllocator()
                    : new PaperAllocator(study.Options.Alpha, study.Options.MaxSamples ?? long.MaxValue),
            AbandonedWork = state is null
                ? 0
                : state.Abandoned.Sum(group => group.Spent)
                    + state.Terms.Sum(term => term.Samples.Spent - (term.Samples.Samples * term.Samples.Work)),

            // The user's function of the level may not reach past the last one.
            StatedWork = level => level < study.LevelCount ? study.StatedWork(Group.Correction(level)) : null,
            WarmUp = state is null ? study.WarmUp : study.LaterWarmUp,
            MostLevels = study.LevelCount,
        };
    }

    /// <summary>The standing with other terms. What the present ones have cost stays spent.</summary>
    public Standing With(IReadOnlyList<TermCost> terms, IReadOnlyList<Goal> goals) =>
        this with
        {
            Terms = terms,
            Goals = goals,
            AbandonedWork = Work - terms.Sum(term => term.Samples * term.Work),
        };

    /// <inheritdoc cref="IAllocator.Project"/>
    public double[] Project() => Allocator.Project(this);

    /// <summary>The next targets on the way to the goals, given each term's ζ.</summary>
    public IReadOnlyList<Allocation> Allocate(IReadOnlyList<double> zeta) => Allocator.Allocate(this, zeta);

    /// <summary>The target that gives a term at least so many finished samples.</summary>
    public SampleCounts AtLeast(int term, long samples) =>
        TopUp(Terms[term].Group, Terms[term].Sampled, Math.Max(0, samples - Terms[term].Samples));

    /// <summary>The target that gives a term at least some counts, making up for skipped samples.</summary>
    public SampleCounts TargetOf(int term, SampleCounts counts)
    {
        var cost = Terms[term];
        Extent Target(IPlannedDesign design, Extent wanted)
        {
            double added = SampleSizeOptimizer.Whole(Math.Max(0, wanted.Points - cost.Counts[design.Id].Points));
            return design.Balanced(wanted with { Points = cost.Sampled[design.Id].Points + added });
        }

        var targets = Designs.Select(design => (design.Id, Target(design, counts[design.Id])));
        return cost.Sampled.AtLeast(SampleCounts.Of(targets));
    }

    /// <summary>The first samples of a further level.</summary>
    public (Group, Allocation) WarmUpOf(int level) =>
        (Group.Correction(level), new(TopUp(Group.Correction(level), SampleCounts.None, WarmUp(level))));

    /// <summary>The finished samples that each term will have.</summary>
    public double[] Totals(IEnumerable<Allocation> allocations) =>
        [.. Terms.Zip(allocations, (term, allocation) => term.SamplesAt(allocation.Target))];

    /// <summary>The cost of going from the samples at hand to some totals per level.</summary>
    public double Added(IReadOnlyList<double> totals, Func<TermCost, double> cost) =>
        Terms.Select((level, l) => totals[l] > level.Samples ? (totals[l] - level.Samples) * cost(level) : 0).Sum();

    public double AddedWork(IReadOnlyList<double> totals) => Added(totals, level => level.Work);

    /// <summary>The standing with one more level, by extrapolation. Its warm-up is still to pay.</summary>
    public Standing WithFurtherLevel()
    {
        var finest = Terms[^1];
        double growth =
            StatedWork(Terms.Count) / finest.Work
            ?? (Terms.Count > 1 ? Math.Max(1, finest.Work / Terms[^2].Work) : Tuning.Growth);
        long warmUp = WarmUp(Terms.Count);
        var counts = SampleCounts.Independent(warmUp);
        var further = new TermCost(Group.Correction(Terms.Count), SampleCounts.None, counts, growth * finest.Work)
        {
            Seconds = growth * finest.Seconds,
            FastestSeconds = growth * finest.FastestSeconds,
        };
        return this with
        {
            Terms = [.. Terms, further],
            Goals = [.. Goals.Select(goal => goal.WithFurtherLevel(warmUp))],
        };
    }

    private SampleCounts TopUp(Group group, SampleCounts sampled, long added) =>
        Designs
            .Reverse()
            .Aggregate(sampled, (counts, design) => design.TopUp(group, counts, sampled.Total + added - counts.Total));
}
