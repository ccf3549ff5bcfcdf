using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace HpMlmc.Samples.Tests;

/// <summary>The examples in the XML docs. Each is a class, or statements that may use `inputs` and `model`.</summary>
public class ExampleTests
{
    private const string Usings =
        "using HpMlmc; using HpMlmc.External; using HpMlmc.Flow; using HpMlmc.Galerkin; using HpMlmc.Reporting; "
        + "using HpMlmc.Slurm; using HpMlmc.Statistics; using HpMlmc.UmBridge; using MathNet.Numerics.Distributions;";

    [TestCaseSource(typeof(Libraries), nameof(Libraries.WithApi))]
    public void ExamplesCompile(string library)
    {
        SyntaxTree[] examples =
        [
            .. from file in Libraries.Sources(library)
            from match in Regex.Matches(file.Text, "<example>.*?</example>", RegexOptions.Singleline)
            from code in XElement.Parse(match.Value.Replace("///", "")).Elements("code")
            select CSharpSyntaxTree.ParseText(Program(code.Value), path: $"{file.Path} at {match.Index}"),
        ];
        var diagnostics = Libraries.Compile("Examples", examples).GetDiagnostics();
        Assert.That(examples, Is.Not.Empty);
        Assert.That(diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error), Is.Empty);
    }

    private static string Program(string example)
    {
        string member = example.TrimStart().StartsWith("sealed class") ? example : $"async Task Run() {{ {example} }}";
        return $"{Usings} file class Example {{ RandomInputs inputs; MlmcModel model; {member} }}";
    }
}
