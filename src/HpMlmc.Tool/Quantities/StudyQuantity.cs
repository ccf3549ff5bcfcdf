namespace HpMlmc.Tool.Quantities;

/// <summary>One table of [quantities].</summary>
/// <param name="Place">The table, whose key is the quantity's name.</param>
/// <param name="Source">Where its values come from, unless a level says otherwise.</param>
/// <param name="Space">Its shape, or null if it is not estimated and only serves formulas.</param>
/// <param name="Tolerance">The tolerance of its mean.</param>
/// <param name="Statistics">What else is asked of it.</param>
internal sealed record StudyQuantity<TOutput>(
    Entry Place,
    Source<TOutput> Source,
    QuantitySpace? Space,
    Tolerance? Tolerance,
    Statistic[] Statistics
)
{
    public string Name => Place.Key;
}
