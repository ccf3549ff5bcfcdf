using System.Text;
using HpMlmc.Platform;

namespace HpMlmc.Tests;

public class ConsoleTextTests
{
    private const string Line = "Länge = 1 ± 0.1, κ₁ = 2, as ε^-2 log²ε, Sobol′";

    [TestCase(437)]
    [TestCase(850)]
    [TestCase(1252)]
    public void OurSymbolsAreSpelledOutAndTheUsersLettersStay(int codePage) =>
        Assert.That(
            ConsoleText.Fit(Line, CodePagesEncodingProvider.Instance.GetEncoding(codePage)),
            Is.EqualTo("Länge = 1 +/- 0.1, kappa1 = 2, as eps^-2 log(eps)^2, Sobol'")
        );

    [Test]
    public void UnicodeKeepsItsSymbols([Values("utf-8", "utf-16")] string encoding) =>
        Assert.That(ConsoleText.Fit(Line, Encoding.GetEncoding(encoding)), Is.EqualTo(Line));

    [Test]
    public void EverySymbolInTheEstimatorsTextsHasASpelling()
    {
        string[] lines =
        [
            .. Directory
                .GetFiles(Repository.PathOf("src/HpMlmc"), "*.cs", SearchOption.AllDirectories)
                .SelectMany(File.ReadLines)
                .Select(line => line.Split("//")[0])
                .Where(code => !Ascii.IsValid(code)),
        ];
        Assert.That(lines, Is.Not.Empty);
        Assert.That(lines.Where(code => !Ascii.IsValid(ConsoleText.Fit(code, Encoding.ASCII))), Is.Empty);
    }
}
