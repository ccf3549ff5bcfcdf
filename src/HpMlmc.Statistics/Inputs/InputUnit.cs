namespace HpMlmc.Statistics;

/// <summary>
/// A named input and its place in <see cref="InputSample.Values"/>. Its values may depend on each other, but on no
/// other unit's, so replacing them all by those of a second sample gives another sample of the same law.
/// </summary>
internal sealed record InputUnit(string Name, int Offset, int Length, bool IsVector)
{
    /// <summary>The name of each value, as a column of a table has it.</summary>
    public IEnumerable<string> ValueNames() => NamesOf(Name, Length);

    public static IEnumerable<string> NamesOf(string name, int length) =>
        length == 1 ? [name] : Enumerable.Range(0, length).Select(i => $"{name}[{i}]");
}
