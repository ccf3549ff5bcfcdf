using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace HpMlmc.Samples.Tests;

/// <summary>The libraries in src, for tests that read their code or compile against them.</summary>
internal static class Libraries
{
    private const string ImplicitUsings =
        "global using System; global using System.Collections.Generic; global using System.IO; global using "
        + "System.Linq; global using System.Net.Http; global using System.Threading; global using "
        + "System.Threading.Tasks; global using static System.FormattableString;";

    private static readonly Lazy<PortableExecutableReference[]> Assemblies = new(() =>
        [
            .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
                .Split(Path.PathSeparator)
                .Select(path => MetadataReference.CreateFromFile(path)),
        ]
    );

    public static IEnumerable<string> Names =>
        Directory.GetDirectories(Repository.PathOf("src")).Select(Path.GetFileName);

    /// <summary>Those that users compile against, which leaves out the tool.</summary>
    public static IEnumerable<string> WithApi =>
        Names.Where(name => File.Exists(Repository.PathOf($"src/{name}/PublicAPI.Shipped.txt")));

    public static IEnumerable<(string Path, string Text)> Sources(string library)
    {
        string root = Repository.PathOf($"src/{library}");
        return Directory
            .GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => (Path: Path.GetRelativePath(root, path), Text: File.ReadAllText(path)))
            .Where(file => file.Path.Split('/', '\\')[0] is not ("bin" or "obj"));
    }

    /// <summary>Compiles code against all that the tests refer to, but for the assembly of the same name.</summary>
    public static CSharpCompilation Compile(string name, IEnumerable<SyntaxTree> trees) =>
        CSharpCompilation.Create(
            name,
            [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)],
            Assemblies.Value.Where(assembly => Path.GetFileNameWithoutExtension(assembly.FilePath) != name),
            new(OutputKind.DynamicallyLinkedLibrary)
        );
}
