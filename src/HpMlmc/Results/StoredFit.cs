using System.Collections.Immutable;
using HpMlmc.Statistics;

namespace HpMlmc.Results;

/// <summary>A fitted model as the estimate's file holds it.</summary>
/// <param name="Inputs">Gives the normal scores of inputs.</param>
/// <param name="Families">The polynomials of each score.</param>
/// <param name="Level">The level that the model stands for.</param>
/// <param name="Quantities">The fit of each quantity.</param>
internal sealed record StoredFit(
    InputMap Inputs,
    Repeating<OrthogonalFamily> Families,
    int Level,
    QuantityFit[] Quantities
);

/// <summary>The polynomial of one quantity, and what a report shows of it.</summary>
/// <param name="Name">The quantity's name.</param>
/// <param name="Terms">For each term, an input and its degree, then the next input and so on.</param>
/// <param name="Versions">For each of some fits to most of the solves, the coefficients of each term in turn.</param>
/// <param name="Misses">For each value, the root mean square by which the fits miss the solves left out.</param>
/// <param name="Pairs">The Sobol′ indices of pairs of inputs.</param>
/// <param name="Effects">The mean effect of each input that matters to a scalar, the greatest first.</param>
/// <param name="Checks">For each level that is used, a scalar's solves beside what was predicted without them.</param>
internal sealed record QuantityFit(
    string Name,
    int[][] Terms,
    ImmutableArray<double>[] Versions,
    ImmutableArray<double> Misses,
    StatisticEstimate[] Pairs,
    MeanEffect[] Effects,
    FitCheck[] Checks
);

/// <summary>A quantity's mean if one input is held at each of some values.</summary>
/// <param name="Input">The input's name.</param>
/// <param name="Share">Its first-order Sobol′ index in the fit.</param>
/// <param name="Values">Its values, rising.</param>
/// <param name="Means">The mean at each.</param>
/// <param name="IsDiscrete">Whether the input has no values in between.</param>
internal sealed record MeanEffect(
    string Input,
    double Share,
    ImmutableArray<double> Values,
    ImmutableArray<double> Means,
    bool IsDiscrete
);

/// <summary>Some solves of a level and their predictions, both carried to the finest level by the fit.</summary>
internal sealed record FitCheck(int Level, ImmutableArray<double> Predicted, ImmutableArray<double> Solved);
