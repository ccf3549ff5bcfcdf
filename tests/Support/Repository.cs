namespace HpMlmc.TestSupport;

/// <summary>The checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.GetFullPath(relative, Root);

    private static string FindRoot()
    {
        var directory = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(directory.FullName, "HpMlmc.sln")))
        {
            directory = directory.Parent
                ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return directory.FullName;
    }
}
