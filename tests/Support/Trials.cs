namespace HpMlmc.TestSupport;

/// <summary>Runs something for many seeds, on all cores.</summary>
internal static class Trials
{
    public static async Task<T[]> RunAsync<T>(int seeds, Func<int, Task<T>> run)
    {
        var results = new T[seeds];
        await Parallel.ForAsync(0, seeds, async (seed, _) => results[seed] = await run(seed));
        return results;
    }

    public static double Rms<T>(this IEnumerable<T> items, Func<T, double> value) =>
        Math.Sqrt(items.Average(item => Math.Pow(value(item), 2)));
}
