using HpMlmc.ErrorModel;
using HpMlmc.Sampling;

namespace HpMlmc.Analysis;

/// <summary>A statistic as a weighted sum of terms. The error model and the planner know no more of it.</summary>
internal interface ITelescopingSum
{
    /// <summary>The index of the quantity that it is a statistic of.</summary>
    int Quantity { get; }

    /// <inheritdoc cref="TermSamples.JumpSize"/>
    double? JumpSize => null;

    /// <summary>What each level adds to a number that is no sum. Its terms then give only its scatter.</summary>
    IReadOnlyList<double>? Increments => null;

    /// <summary>What a group's samples show, for a number that judges them itself and has increments.</summary>
    TermSamples? Seen(GroupState group) => null;

    /// <summary>What a term is multiplied by if the quantity's values are multiplied by a weight.</summary>
    double Scale(double weight) => weight;

    /// <summary>Where the values of a group's term lie.</summary>
    QuantitySpace Space(GroupState group) => group.Layout.Spaces[Quantity];

    /// <summary>Carries the sum of the terms below into a group's space.</summary>
    void Prolong(GroupState group, ReadOnlySpan<double> below, Span<double> values) =>
        group.Layout.Prolong(Quantity, below, values);

    /// <summary>The moments of the differences that a group's term rests on.</summary>
    CorrectionState Moments(GroupState group) => group.Corrections[Quantity];

    /// <summary>How single samples' contributions to a group's term scatter.</summary>
    Scatter SingleScatter(GroupState group) => Moments(group).Scatter;

    /// <summary>A step of known size sets the scale of the error even if all samples are equal.</summary>
    bool IsFlat(GroupState group) => JumpSize is null && Moments(group).IsFlat;

    /// <inheritdoc cref="TermSamples.LooksLikeIndicator"/>
    bool LooksLikeIndicator(GroupState group) => false;

    /// <summary>The size below which a group's term is only the rounding of doubles.</summary>
    double Rounding(GroupState group) => Moments(group).Rounding;

    /// <summary>How far an estimate may be off if a solver gets each value wrong by some share of it.</summary>
    double EffectOfRounding(double share, QuantitySpace space, double[] values);

    /// <summary>Estimates a group's term from independent samples.</summary>
    double[] Term(GroupState group, SampleBlock samples);

    /// <summary>Estimates it from one of several randomisations. The mean over all of them must be unbiased.</summary>
    double[] ReplicateTerm(GroupState group, SampleBlock replicate, int replicates) => Term(group, replicate);

    /// <summary>The term as a mean over samples that keep their values, if it can be had from those.</summary>
    Integrand? Integrand(GroupState group) => null;
}

/// <summary>Writes what one sample adds to each value of a statistic.</summary>
internal delegate void Contribution(ValueRow sample, Span<double> values);

/// <summary>A term as the mean of a function of single samples, for a design that weighs each sample itself.</summary>
/// <param name="Contribution">The function, whose scatter makes the error.</param>
/// <param name="Term">Gives the term, from a way to take the mean of any function with the design's weights.</param>
internal sealed record Integrand(Contribution Contribution, Func<Func<Contribution, double[]>, double[]> Term)
{
    /// <summary>Two functions whose covariance the term is. They are easier to fit than their product.</summary>
    public (Contribution Left, Contribution Right)? Factors { get; init; }
}
