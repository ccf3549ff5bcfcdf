namespace HpMlmc.Statistics;

/// <summary>A list that holds an item once, however often it occurs.</summary>
internal sealed record Repeating<T>(T[] Distinct, int[] Places)
    where T : class
{
    public static Repeating<T> Of(IReadOnlyList<T> items)
    {
        T[] distinct = [.. items.Distinct()];
        return new(distinct, [.. items.Select(item => Array.IndexOf(distinct, item))]);
    }

    public T At(int index) => Distinct[Places[index]];

    /// <summary>The list with each item changed, which is done once for all its places.</summary>
    public Repeating<T> Select(Converter<T, T> change) => new(Array.ConvertAll(Distinct, change), Places);

    public T[] Each() => Array.ConvertAll(Places, place => Distinct[place]);
}
