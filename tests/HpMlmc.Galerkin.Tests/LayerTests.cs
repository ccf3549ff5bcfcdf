using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace HpMlmc.Galerkin.Tests;

public class LayerTests
{
    /// <summary>A folder may use those of its own row and of the rows before.</summary>
    private static readonly string[][] Layers =
    [
        ["Checks"], ["Simd"], ["Physics"], ["Bases", "Meshes"], ["Profiles"], ["Kernels"], ["Problem"], ["Method"],
        ["Layout"], ["Stepping"], ["Output"], ["Steady"], ["Solver"],
    ];

    [Test]
    public void FoldersDependOnEachOtherOneWayOnly()
    {
        // The public types share one namespace, so only the sources tell a type's folder.
        var layerOf = (
            from layer in Layers.Index()
            from folder in layer.Item.Select(name => Repository.PathOf($"src/HpMlmc.Galerkin/{name}"))
            where Directory.Exists(folder)
            from file in Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
            from type in Regex.Matches(
                File.ReadAllText(file), @"(?m)^(?:public|internal)[a-z ]* (?:class|struct|record|enum|interface) ([A-Z]\w*)")
            select (type.Groups[1].Value, layer.Index)).Distinct().ToDictionary();
        var types = new ArchLoader().LoadAssembly(typeof(Mesh).Assembly).Build().Types.Where(IsOurs).ToList();
        Assert.That(types.Select(Outermost).Except(layerOf.Keys), Is.Empty, "Every type lies in a layer.");
        var upwards =
            from type in types
            from used in type.Dependencies.Select(dependency => dependency.Target).Where(IsOurs)
            where layerOf[Outermost(used)] > layerOf[Outermost(type)]
            select $"{type.Name} uses {used.Name}";
        Assert.That(upwards.Distinct(), Is.Empty);
    }

    private static bool IsOurs(IType type) => !type.IsGenericParameter && type.FullName.StartsWith("HpMlmc.Galerkin.");

    private static string Outermost(IType type) => Regex.Match(type.FullName, @"^[\w.]*\.(\w+)").Groups[1].Value;
}
