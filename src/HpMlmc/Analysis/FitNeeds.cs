using HpMlmc.Models;
using HpMlmc.Statistics;

namespace HpMlmc.Analysis;

/// <summary>What a statistic that rests on a fit needs of further solves, beside their number.</summary>
/// <param name="Statistic">Its name.</param>
internal sealed record FitNeeds(string Statistic)
{
    public bool IsProbability { get; init; }

    /// <summary>Finds the law of the tail that it is about. It is null if all inputs matter alike.</summary>
    public Func<NormalMixture>? Tail { get; init; }

    /// <summary>The probability of the half-spaces that solves are to meet, or 0.</summary>
    public double LookedFor { get; init; }

    /// <summary>The same for the next solves of each group that has not looked widely enough.</summary>
    public IReadOnlyDictionary<Group, double> Unlooked { get; init; } = new Dictionary<Group, double>();

    /// <summary>Whether ordinary samples could not answer it, so that it is never left to them.</summary>
    public bool IsBeyondSampling { get; init; }

    /// <summary>The fit points on a level after which ordinary samples are the better buy.</summary>
    public double MostPoints { get; init; } = double.PositiveInfinity;
}
