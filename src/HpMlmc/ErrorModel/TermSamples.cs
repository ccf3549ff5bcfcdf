using HpMlmc.Sampling;

namespace HpMlmc.ErrorModel;

/// <summary>What a group's samples show of its term in a statistic's telescoping sum.</summary>
/// <param name="Counts">The finished samples.</param>
/// <param name="Single">The scatter of single samples.</param>
internal sealed record TermSamples(SampleCounts Counts, Scatter Single)
{
    /// <summary>The chance of a jump in a quantity that shows no sign of one.</summary>
    public const double LeastJumpChance = 1 - Tuning.Trust;

    /// <summary>The finer level of the term's group.</summary>
    public int Level { get; init; }

    /// <summary>The samples that the group has beside these, of which too little was kept for the statistic.</summary>
    public SampleCounts Unusable { get; init; } = SampleCounts.None;

    /// <summary>The earlier solves that the scatter rests on too.</summary>
    public int Borrowed { get; init; }

    /// <summary>What each design shows, by its id. It is null for samples that count as independent.</summary>
    public IReadOnlyList<DesignError?> Designs { get; init; } = [];

    /// <summary>The error of one fit to the solves of all designs, if the term rests on that.</summary>
    public DesignError? Fit { get; init; }

    /// <summary>Whether the term is not part of the sum, and only shows how the corrections decay.</summary>
    public bool IsLeftOut { get; init; }

    /// <summary>The part of the scatter that jumps may have made. What a polynomial explains is smooth.</summary>
    public Scatter Rough => Single with { Variance = Math.Min(Single.Variance, Tuning.HiddenByFit * Residual) };

    /// <summary>Whether no polynomial has explained most of the scatter.</summary>
    public bool IsRough => !(Tuning.HiddenByFit * Residual < Single.Variance);

    /// <summary>Whether it is a weighted term, whose long tails are those of the terms below, smooth or not.</summary>
    public bool IsWeighted { get; init; }

    /// <summary>The share of the kurtosis that comes from such events as the terms below show.</summary>
    public double RoughRareShare =>
        Single.RareShare * (Single.Variance == 0 || IsWeighted ? 1 : Rough.Variance / Single.Variance);

    /// <summary>Whether fine and coarse were equal in every sample or, on level 0, all samples were equal.</summary>
    public bool IsTied { get; init; }

    /// <summary>Whether the level's own values, and not only their corrections, were all the same.</summary>
    public bool IsFlat { get; init; }

    /// <summary>Whether they were all 0 or all 1, as an event's indicator is until it happens.</summary>
    public bool LooksLikeIndicator { get; init; }

    /// <summary>The size of the statistic's jumps where it is known beforehand, as an indicator's is 1.</summary>
    public double? JumpSize { get; init; }

    /// <summary>The chance that jumps or other rare values make the scatter.</summary>
    public double JumpChance =>
        Designs.Max(design => design?.JumpChance) ?? Math.Max(Single.RareShare, LeastJumpChance);

    private double Residual => Designs.Min(design => design?.Residual) ?? double.PositiveInfinity;

    public DesignError? Of(int design) => design < Designs.Count ? Designs[design] : null;

    /// <summary>What values would show whose variance is larger by a factor.</summary>
    public TermSamples Scaled(double factor) =>
        this with
        {
            Single = Single with { Variance = factor * Single.Variance },
            Designs = [.. Designs.Select(design => design?.Scaled(factor))],
        };
}
