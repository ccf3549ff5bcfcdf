using HpMlmc.Analysis;
using HpMlmc.ErrorModel;
using HpMlmc.Options;
using HpMlmc.Sampling;
using HpMlmc.Statistics;

namespace HpMlmc.Designs.Sobol;

/// <summary>A group's randomisations of the Sobol′ points, whose independent estimates show the error.</summary>
/// <param name="all">The blocks of all of them.</param>
/// <param name="balanced">The balanced part of each that is used. After a whole iteration that is all of it.</param>
/// <param name="view">What each block is seen through. It is applied to one at a time, to save memory.</param>
internal sealed class ReplicateSet(SampleBlock[] all, SampleBlock[] balanced, Func<SampleBlock, SampleBlock> view)
    : ISampleSet
{
    // The mean of R replicates follows Student's t with R − 1 degrees of freedom, which has a variance only from R = 4
    // on.
    private const int Fewest = 4;

    /// <summary>The points are those of each replicate, or the fewest if an iteration was cut short.</summary>
    public Extent Size => balanced is [.., var shortest] ? new(shortest.Length, balanced.Length) : default;

    public IEnumerable<SampleBlock> AsIndependent => all.Select(view);

    public IReadOnlyDictionary<SampleBlock, double> Weights =>
        balanced.ToDictionary(block => block, block => 1.0 / balanced.Length / block.Count);

    public static ReplicateSet Of(IReadOnlyList<IReadOnlyList<SampleBlock>> copies)
    {
        // A stream's first block is its longest run of 2^m points. Any points after it would spoil the balance.
        var begun = copies.Select(blocks => blocks[0]).Where(block => block is { Start: 0, Count: > 0 });
        SampleBlock[] longestFirst = [.. begun.OrderByDescending(block => block.Length)];

        // All replicates get the same weight, so those that have only just begun would add noise. This takes the count
        // R with the most (R − 3)·points, which is the least variance of Student's t.
        int count = Enumerable
            .Range(0, longestFirst.Length + 1)
            .MaxBy(first => first < Fewest ? 0 : (first - 3.0) * longestFirst[first - 1].Length);
        return new([.. copies.SelectMany(blocks => blocks)], longestFirst[..count], block => block);
    }

    public ISampleSet WithoutCoarse(Func<SampleBlock, SampleBlock> other) => new ReplicateSet(all, balanced, other);

    public TermEstimate Estimate(ITelescopingSum sum, GroupState group, Scatter single)
    {
        var weights = sum.Space(group).Weights.AsSpan();
        var moments = new FieldMoments(weights.Length);
        foreach (var replicate in balanced)
        {
            moments.Add(sum.ReplicateTerm(group, view(replicate), balanced.Length));
        }

        var scatter = new Scatter(moments.Variance(weights), Scatter.NormalKurtosis + moments.ExcessKurtosis(weights));
        var error = ErrorOf(Size, single.Variance == 0 ? new(0) : scatter, single);
        double pairs = balanced.Length * (balanced.Length - 1.0);
        return new(
            () => [.. moments.Mean],
            error,
            () => [.. moments.Squares(0, moments.Length).ToArray().Select(sum => sum / pairs)]
        );
    }

    /// <summary>The error of replicates whose means scatter so, allowing for one more rare point.</summary>
    public static DesignError ErrorOf(Extent size, Scatter means, Scatter single)
    {
        // What one rare value, of the square κ·σ², adds to the variance of its replicate's mean.
        double jump = single.Tails * single.Variance / (size.Points * size.Points);

        // A high kurtosis speaks for jumps, and so do replicates that lie on flat pieces. Replicates that converge
        // faster than a jump allows speak against them.
        double chance =
            single.Variance == 0 ? TermSamples.LeastJumpChance
            : means.Variance < Tuning.FlatBelow * single.Variance / Math.Pow(size.Points, 3) ? 1
            : Math.Max(single.RareShare, TermSamples.LeastJumpChance * Math.Min(1, means.Variance / jump));
        double variance = means.Expected(size.Copies) + (chance * jump / size.Copies);
        double rate = Math.Log(single.Variance / variance) / Math.Log(size.Points);
        bool showsRate = size.Points > 1 && single.Variance > 0;
        return new(size, variance) { JumpChance = chance, Rate = showsRate ? rate : null };
    }
}
