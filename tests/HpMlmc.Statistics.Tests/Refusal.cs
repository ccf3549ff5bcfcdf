namespace HpMlmc.Statistics.Tests;

internal static class Refusal
{
    /// <summary>Asserts that making something fails on an argument, with the cause in the message.</summary>
    public static void Names(Func<object> make, string cause) =>
        Assert.That(make, Throws.ArgumentException.With.Message.Contains(cause));
}
