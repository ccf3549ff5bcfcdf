namespace HpMlmc.TestSupport;

internal static class OutsideTool
{
    /// <summary>
    /// Skips a test that lacks a tool, but fails it in continuous integration, which installs them all.
    /// </summary>
    public static Exception Missing(string what) =>
        Environment.GetEnvironmentVariable("HPMLMC_REQUIRE_TOOLS") == "1"
            ? new AssertionException($"This test needs {what}.")
            : new IgnoreException($"This test needs {what}.");
}
