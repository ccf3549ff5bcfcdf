using HpMlmc.Models;

namespace HpMlmc.Options;

/// <summary>What plans have chosen from earlier samples, and what later samples depend on. It never changes.</summary>
internal sealed record Frozen(GroupWeights[] Weights, Stage[] Stages, GroupSeries[] Series, Listing[] Lists)
{
    public static Frozen Nothing { get; } = new([], [], [], []);

    public Frozen And(Frozen later) =>
        new(
            [.. Weights, .. later.Weights],
            [.. Stages, .. later.Stages],
            [.. Series, .. later.Series],
            [.. Lists, .. later.Lists]
        );

    /// <summary>What a group multiplies the coarse values of each quantity by, or null for 1.</summary>
    public double[]? WeightsOf(Group group) => Weights.FirstOrDefault(frozen => frozen.Group == group)?.Values;

    public Stage? StageOf(Group group, long index) =>
        Stages.FirstOrDefault(stage => stage.Start <= index && index < stage.End && stage.Group == group);

    /// <inheritdoc cref="SampleId.Series"/>
    public int SeriesOf(Group group)
    {
        foreach (var series in Series)
        {
            if (series.Level == group.Level && series.Rank == group.Rank)
            {
                return series.Number;
            }
        }

        return 0;
    }

    /// <summary>A level's latest list, which begins with the inputs of its earlier ones.</summary>
    public double[][] ListOf(int level) => Array.FindLast(Lists, list => list.Level == level)?.Inputs ?? [];
}

/// <summary>The series of inputs that a group draws from.</summary>
internal sealed record GroupSeries(int Level, int Rank, int Number);

/// <summary>Given inputs that a level solves alone.</summary>
internal sealed record Listing(int Level, double[][] Inputs);
