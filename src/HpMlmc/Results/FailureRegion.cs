namespace HpMlmc;

/// <summary>One way for an event to happen: a part of the inputs that the search has found.</summary>
public sealed record FailureRegion
{
    /// <summary>Its share of the event's probability, as far as the fit shows it.</summary>
    public double Share { get; init; }

    /// <summary>
    /// Its most likely point, known as the design point, in the inputs' own units. A vector's entries are named as in
    /// "z[0]".
    /// </summary>
    public IReadOnlyDictionary<string, double> Point { get; init; } = new Dictionary<string, double>();

    /// <summary>How far that point is from the median inputs, in normal scores.</summary>
    public double Distance { get; init; }

    /// <summary>
    /// Each input's share of the square of that distance, known as its importance factor. Values that depend on each
    /// other have one share, under their common name.
    /// </summary>
    public IReadOnlyDictionary<string, double> Importance { get; init; } = new Dictionary<string, double>();
}
