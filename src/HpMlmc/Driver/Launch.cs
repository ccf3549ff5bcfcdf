using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Security.Cryptography;
using HpMlmc.Storage;

namespace HpMlmc.Driver;

/// <summary>Tells whether an estimate is the same call of the same build, started by the same command.</summary>
/// <remarks>That proves less than a repeat does, so it only spares a warning where a repeat is too costly.</remarks>
internal static class Launch
{
    private const int DigestBytes = 8;

    private static int _estimates;

    /// <summary>Numbers this process's estimates, since two of them may capture different values.</summary>
    public static int CountEstimate() => Interlocked.Increment(ref _estimates);

    /// <param name="ordinal">What <see cref="CountEstimate"/> gave.</param>
    public static string Digest(int ordinal)
    {
        string[] facts = [Invariant($"{ordinal}"), .. Builds(), .. Environment.GetCommandLineArgs()[1..]];
        return TextDigest.Of(facts, DigestBytes);
    }

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Trimming removes only unused references.")]
    private static string[] Builds()
    {
        // A model can only be made by code that refers to this library, which includes a notebook's cells.
        string? library = typeof(Launch).Assembly.GetName().Name;
        bool MayMakeModels(Assembly code) => Array.Exists(code.GetReferencedAssemblies(), name => name.Name == library);

        try
        {
            var assemblies = AppDomain.CurrentDomain.GetAssemblies().Where(MayMakeModels);
            return [.. assemblies.Select(code => code.ManifestModule.ModuleVersionId).Order().Select(id => $"{id}")];
        }
        catch (PlatformNotSupportedException)
        {
            // Native AOT knows no references. All the code is in the one executable.
            using var executable = File.OpenRead(Environment.ProcessPath!);
            return [Convert.ToHexString(SHA256.HashData(executable))];
        }
    }
}
