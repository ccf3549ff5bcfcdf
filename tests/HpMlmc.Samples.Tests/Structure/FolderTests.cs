using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace HpMlmc.Samples.Tests;

/// <summary>
/// Public types share a namespace whatever their folder, so only the compiler can tell which folder uses which.
/// </summary>
public class FolderTests
{
    [TestCaseSource(typeof(Libraries), nameof(Libraries.Names))]
    public void FoldersDependOnEachOtherOneWayOnly(string library) =>
        Assert.That(string.Join('\n', UsesInCycles(library, Libraries.Sources(library))), Is.Empty);

    [Test]
    public void CycleThroughOneNamespaceIsFound()
    {
        (string, string)[] files =
        [
            ("A/A.cs", "class A { B b; }"),
            ("B/B.cs", "class B { C c; }"),
            ("C/C.cs", "class C { int A; }"),
        ];
        Assert.That(UsesInCycles("test", files), Is.Empty);
        Assert.That(
            UsesInCycles("test", [.. files, ("C/D.cs", "class D { object a = new A(); }")]),
            Has.Count.EqualTo(3)
        );
    }

    private static string FolderOf(string path) => path.Split('/', '\\') is [var folder, _, ..] ? folder : "";

    private static List<string> UsesInCycles(string library, IEnumerable<(string Path, string Text)> files)
    {
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path))];
        var compilation = Libraries.Compile(library, trees);
        var folders = trees
            .SelectMany(tree => tree.GetRoot().DescendantNodes().OfType<BaseTypeDeclarationSyntax>())
            .ToLookup(type => type.Identifier.Text, type => FolderOf(type.SyntaxTree.FilePath));

        // Only names that could be a type of another folder are looked up, which spares most of the compiling.
        var uses = (
            from tree in trees
            let model = compilation.GetSemanticModel(tree)
            let user = FolderOf(tree.FilePath)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            where folders[name.Identifier.Text].Any(folder => folder != user)
            let type = model.GetSymbolInfo(name).Symbol as INamedTypeSymbol
            where type?.Locations[0].IsInSource == true
            select (
                From: user,
                To: FolderOf(type.Locations[0].SourceTree.FilePath),
                What: $"{tree.FilePath} uses {type.Name}"
            )
        )
            .Where(use => use.From != use.To)
            .Distinct()
            .ToList();

        // A folder that uses none of the rest, or that none of the rest uses, is in no cycle.
        while (
            uses.Where(use => uses.All(other => other.From != use.To) || uses.All(other => other.To != use.From))
                .ToList()
                is [_, ..] ends
        )
        {
            uses = [.. uses.Except(ends)];
        }

        return [.. uses.Select(use => use.What)];
    }
}
