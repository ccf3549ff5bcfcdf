namespace HpMlmc.TestSupport;

internal static class Caught
{
    /// <summary>The exception that a call must throw.</summary>
    public static async Task<T> Async<T>(Func<Task> call)
        where T : Exception
    {
        try
        {
            await call();
        }
        catch (T expected)
        {
            return expected;
        }

        throw new AssertionException($"No {typeof(T).Name} was thrown.");
    }
}
