using HpMlmc.Statistics;

namespace HpMlmc.External.Tests;

/// <summary>The examples of the manual's page on templates.</summary>
public class TemplateSnippets
{
    [Test]
    public void CardWithFixedFields()
    {
        using var bench = new Workbench();
        var program = bench.Printing(Manual.Block("card.bdf"), new() { ["modulus"] = 210000 });
        var input = new InputSample(("density", 7.85432e-9));
        Console.Write(Workbench.Solve(program, output => File.ReadAllText(output.Path), input));
        Manual.ShowsOutput("filled-card");
    }
}
