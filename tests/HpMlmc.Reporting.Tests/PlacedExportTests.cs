using static HpMlmc.Reporting.Tests.FittedRuns;

namespace HpMlmc.Reporting.Tests;

public class PlacedExportTests : ScratchFixture
{
    private const string Header = "level,replicate,index,work,\"a\",\"z\",\"Q fine\",\"Q coarse\",\"Q weight\"";

    private string Csv => Scratch["placed.csv"];

    [Test, SetCulture("de-DE")]
    public async Task WeightsOfASearchGiveProbabilities()
    {
        var options = OnLevels(Statistic.ProbabilityAbove(80, Tolerance.Relative(0.1))) with
        {
            RunDirectory = Scratch["run"],
        };
        var result = await Mlmc.EstimateAsync(Problems.Elliptic, options);
        Report.WritePlacedSolves(result.KeptSamples, Csv);
        var rows = CsvTable.Read(Csv);
        double Beyond(double z) =>
            rows.Where(row => row["level"] == "0" && Math.Abs(row.Number("z")) >= z).Sum(row => row.Number("Q weight"));

        Assert.That(File.ReadLines(Csv).First(), Is.EqualTo(Header));
        Assert.That(
            rows.Select(row => EllipticProblem.Solve((int)row.Number("level"), row.Number("a"), row.Number("z"))),
            Is.EqualTo(rows.Select(row => row.Number("Q fine")))
        );
        Assert.That(Beyond(0), Is.EqualTo(1).Within(0.25));
        Assert.That(Beyond(4.5), Is.EqualTo(6.795e-6).Within(50).Percent, "The normal's two tails.");

        Report.WritePlacedSolves(Mlmc.OpenSamples(options.RunDirectory, Problems.Elliptic), Scratch["stored.csv"]);
        Assert.That(File.ReadAllText(Scratch["stored.csv"]), Is.EqualTo(File.ReadAllText(Csv)));
    }

    [Test]
    public async Task TableWithNoPlacedSolveGivesOnlyTheHeader()
    {
        var result = await Mlmc.EstimateAsync(Problems.Elliptic, new() { PilotSamples = [3], KeepSamples = true });
        Report.WritePlacedSolves(result.KeptSamples, Csv);
        Assert.That(File.ReadAllLines(Csv), Is.EqualTo(new[] { Header }));
    }

    [Test]
    public async Task TableWithOnlyPlacedSolvesStillNamesTheInputs()
    {
        // The second run skips every ordinary sample of the first.
        var options = OnOneLevel(Statistic.SobolIndices(0.05)) with { MaxWork = 600 };
        var first = await Mlmc.EstimateAsync(Problems.Elliptic, options);
        var result = await Mlmc.EstimateAsync(
            Problems.Elliptic,
            options with
            {
                SamplesToSkip = [.. first.KeptSamples.Samples.Select(sample => sample.Id)],
            }
        );
        Report.WriteSamples(result, Csv);
        Assert.That(File.ReadAllLines(Csv), Is.EqualTo(new[] { Header }));
    }

    [Test]
    public async Task RunThatKeptNothingIsRefused()
    {
        var result = await Mlmc.EstimateAsync(Problems.Elliptic, new() { PilotSamples = [3] });
        Assert.That(
            () => Report.WritePlacedSolves(result.KeptSamples, Csv),
            Throws.ArgumentNullException.With.Message.Contains("KeepSamples")
        );
        Assert.That(Csv, Does.Not.Exist);
    }
}
