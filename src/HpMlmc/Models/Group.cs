using HpMlmc.ErrorModel;

namespace HpMlmc.Models;

/// <summary>The models that a sample solves on its one input: a level alone, or a level and a coarser one.</summary>
/// <param name="Level">The finer level.</param>
/// <param name="Coarse">The coarser level, or null. Its values then count as zero.</param>
/// <param name="IsWeighted">Whether the coarse values are multiplied by weights that a plan has frozen.</param>
internal readonly record struct Group(int Level, int? Coarse, bool IsWeighted = false)
{
    /// <summary>Whether it is a term of the paper's sum.</summary>
    public bool IsCorrection => this == Correction(Level);

    /// <summary>Tells the groups of a level apart, and puts its correction first.</summary>
    public int Rank => IsCorrection ? 0 : Coarse + 2 ?? 1;

    /// <summary>A level minus the one below, or level 0 alone.</summary>
    public static Group Correction(int level) => new(level, level > 0 ? level - 1 : null);

    public static Group Alone(int level) => new(level, null);

    public static Group Weighted(int level, int coarse) => new(level, coarse, IsWeighted: true);

    public static Group OfRank(int level, int rank) =>
        rank switch
        {
            0 => Correction(level),
            1 => Alone(level),
            _ => Weighted(level, rank - 2),
        };
}
