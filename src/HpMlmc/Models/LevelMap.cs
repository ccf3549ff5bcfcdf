using System.Collections.Immutable;

namespace HpMlmc;

/// <summary>How finely a level resolves each part of its domain, for a report to draw.</summary>
/// <param name="Name">What the values are, such as "degree".</param>
/// <param name="Space">A field's places, best with their cells.</param>
/// <param name="Values">One value for each place.</param>
internal sealed record LevelMap(string Name, QuantitySpace Space, ImmutableArray<double> Values)
{
    /// <summary>One value for each place.</summary>
    public ImmutableArray<double> Values { get; } =
        Space is { Kind: QuantityKind.Field } && !Values.IsDefault && Values.Length == Space.Length
            ? Values
            : throw new ArgumentException("A level's map needs the space of a field, and one value for each place.");
}
