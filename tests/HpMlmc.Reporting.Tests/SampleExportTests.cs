using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Reporting.Tests;

public class SampleExportTests : ScratchFixture
{
    private string Csv => Scratch["samples.csv"];

    [Test, SetCulture("de-DE")]
    public async Task MeanFromTheFileAloneIsTheResults([Values] SamplingMethod sampling)
    {
        var options = Problems.Options(0.1) with
        {
            KeepSamples = true,
            Sampling = sampling,
            RunDirectory = Scratch["run"],
        };
        var result = await Mlmc.EstimateAsync(Problems.Elliptic, options);
        Report.WriteSamples(result, Csv);
        var rows = CsvTable.Read(Csv);

        Assert.That(
            File.ReadLines(Csv).First(),
            Is.EqualTo("level,replicate,index,work,\"a\",\"z\",\"Q fine\",\"Q coarse\",\"Q weight\"")
        );
        Assert.That(rows.Sum(row => Term(row, "Q")), Is.EqualTo(result.Mean).Within(1e-12));
        Assert.That(rows.Sum(row => row.Number("work")), Is.EqualTo(result.TotalWork).Within(1e-6));
        Assert.That(rows.Any(row => row["replicate"] != ""), Is.EqualTo(sampling != SamplingMethod.MonteCarlo));
        Assert.That(
            rows.DistinctBy(row => (row["level"], row["replicate"], row["index"])).Count(),
            Is.EqualTo(result.Counts().Sum())
        );
        Assert.That(
            rows.Select(row => EllipticProblem.Solve((int)row.Number("level"), row.Number("a"), row.Number("z"))),
            Is.EqualTo(rows.Select(row => row.Number("Q fine"))),
            "The inputs and the values keep every bit."
        );

        Report.WriteSamples(Mlmc.OpenSamples(options.RunDirectory, Problems.Elliptic), Scratch["stored.csv"]);
        Assert.That(File.ReadAllText(Scratch["stored.csv"]), Is.EqualTo(File.ReadAllText(Csv)));
    }

    [Test]
    public async Task FieldThatGrowsWithTheLevelRunsDownTheRows([Values] SamplingMethod sampling)
    {
        var quantities = new Quantities<double>
        {
            { "Q", value => value },
            new GrowingField((_, x, value) => x * value),
        };
        var model = MlmcModel.Create(Problems.Inputs, Problems.Solver, quantities);
        var result = await Mlmc.EstimateAsync(
            model,
            new()
            {
                PilotSamples = [128, 64, 5],
                KeepSamples = true,
                Sampling = sampling,
            }
        );
        Report.WriteSamples(result, Csv);
        var rows = CsvTable.Read(Csv);

        // A value of a coarser level stands for the two below it.
        var finest = Enumerable
            .Range(0, 8)
            .Select(i =>
                rows.Where(row => row.Number("entry") == i >> (2 - (int)row.Number("level")))
                    .Sum(row => Term(row, "field"))
            );
        Assert.That(finest, Is.EqualTo(result["field"].Means).Within(1e-12));
        Assert.That(
            rows.Where(row => row["Q fine"] != "").Sum(row => Term(row, "Q")),
            Is.EqualTo(result.Mean).Within(1e-12)
        );
        Assert.That(rows.Count(row => row["work"] != ""), Is.EqualTo(result.Counts().Sum()));
    }

    [Test]
    public async Task NamesStayTextAndStayApart()
    {
        var inputs = new RandomInputs
        {
            { "level", new Normal() },
            { "=1+1", new Normal() },
            { "é, \"b\"", new Normal(), 2 },
        };
        var model = MlmcModel.Create(
            inputs,
            new FunctionSolver<double>((_, y, _) => y.Vector("é, \"b\"")[1]),
            Quantity.Scalar<double>("@q", q => q)
        );
        Report.WriteSamples(await Mlmc.EstimateAsync(model, new() { PilotSamples = [3], KeepSamples = true }), Csv);
        var row = CsvTable.Read(Csv)[0];
        Assert.That(
            row.Keys.Skip(4).Take(5),
            Is.EqualTo(new[] { "input level", "'=1+1", "é, \"b\"[0]", "é, \"b\"[1]", "'@q fine" })
        );
        Assert.That(row["'@q fine"], Is.EqualTo(row["é, \"b\"[1]"]));
        Assert.That(File.ReadAllBytes(Csv)[..3], Is.EqualTo(new byte[] { 0xEF, 0xBB, 0xBF }));
    }

    [Test]
    public async Task CoupledSamplerHasNoInputs()
    {
        var result = await Mlmc.EstimateAsync(Problems.European, new() { PilotSamples = [50, 20], KeepSamples = true });
        Report.WriteSamples(result, Csv);
        Assert.That(CsvTable.Read(Csv).Sum(row => Term(row, "Q")), Is.EqualTo(result.Mean).Within(1e-12));
    }

    [Test]
    public async Task RunThatKeptNothingIsRefused()
    {
        var result = await Mlmc.EstimateAsync(Problems.Elliptic, new() { PilotSamples = [3] });
        Assert.That(
            () => Report.WriteSamples(result, Csv),
            Throws.ArgumentException.With.Message.Contains("KeepSamples")
        );
        Assert.That(Csv, Does.Not.Exist);
    }

    private static double Term(Dictionary<string, string> row, string name) =>
        row.Number($"{name} weight") * (row.Number($"{name} fine") - row.Number($"{name} coarse"));
}
