using System.Runtime.CompilerServices;

namespace HpMlmc.PlatformCheck;

/// <summary>Assertions, for a program that runs without a test framework.</summary>
internal static class Expect
{
    public static void That(bool holds, [CallerArgumentExpression(nameof(holds))] string claim = "")
    {
        if (!holds)
        {
            throw new InvalidOperationException($"It is not true that {claim}.");
        }
    }

    public static void Equal<T>(T actual, T expected) => That(Equals(actual, expected), $"'{actual}' is '{expected}'");

    public static async Task<T> FailureAsync<T>(Func<Task> action, string words)
        where T : Exception
    {
        try
        {
            await action();
        }
        catch (T failure) when (failure.Message.Contains(words))
        {
            return failure;
        }

        throw new InvalidOperationException($"There was no error with the words '{words}'.");
    }
}
