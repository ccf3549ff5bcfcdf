using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Reporting.Tests;

/// <summary>Each exported row is held against the model itself.</summary>
public class SolveExportTests : ScratchFixture
{
    private string Run => Scratch["run"];

    private string Csv => Scratch["solves.csv"];

    private MlmcOptions Pilot => new() { PilotSamples = [6, 4, 2], RunDirectory = Run };

    [Test]
    public async Task EverySolveIsWrittenOnceToTheBit([Values] SamplingMethod sampling)
    {
        HashSet<(double, double, double, double)> made = [];
        await Problems.EstimateAsync(
            (level, y) =>
            {
                made.Add((level, y["a"], y["z"], Problems.Solve(level, y)));
                return Problems.Solve(level, y);
            },
            Problems.Options(0.15) with
            {
                Sampling = sampling,
                RunDirectory = Run,
                Threads = 1,
            }
        );
        long count = Report.WriteSolves(Run, Csv, out long unkept);
        var rows = CsvTable
            .Read(Csv)
            .Select(row => (row.Number("level"), row.Number("a"), row.Number("z"), row.Number("Q")));
        Assert.That(File.ReadLines(Csv).First(), Is.EqualTo("level,\"a\",\"z\",\"Q\""));
        Assert.That((count, unkept), Is.EqualTo(((long)made.Count, 0L)));
        Assert.That(made.SetEquals(rows));
    }

    [Test]
    public async Task WeightedCoarseValuesAreSolvesAgainAndTheFileIsReadBack()
    {
        static double Solve(int level, double[] z) =>
            ((level == 0 ? -40 : 1) * Math.Abs(z[..19].Sum())) + (level * z[19] / 20);
        var model = MlmcModel.Create(new() { { "z", new Normal(0, 1), 20 } }, (level, y) =>
            Solve(level, y.Values.ToArray())
        );
        var options = new MlmcOptions
        {
            Tolerance = 0.2,
            Sampling = SamplingMethod.Auto,
            MaxLevels = 2,
            FinestLevelIsTruth = true,
            WorkPerLevel = level => Math.Pow(900, level),
        };
        var first = await Mlmc.EstimateAsync(model, options with { RunDirectory = Run });
        Report.WriteSolves(Run, Csv, out _);
        double Miss(Dictionary<string, string> row) =>
            row.Number("Q")
            - Solve((int)row.Number("level"), [.. Enumerable.Range(0, 20).Select(i => row.Number($"z[{i}]"))]);
        Assert.That(first.Levels[0].Weight, Is.Negative);
        Assert.That(CsvTable.Read(Csv).Max(row => Math.Abs(Miss(row))), Is.LessThan(1e-12));

        var again = await Mlmc.EstimateAsync(model, options with { EarlierSolves = [Csv] });
        Assert.That(again.Kinds(), Has.None.EqualTo(WarningKind.EarlierSolvesUnused));
        Assert.That(again.Mean, Is.EqualTo(Math.Sqrt(38 / Math.PI)).Within(0.4));
    }

    [Test]
    public async Task AwkwardNamesAreSafeAndReadBack()
    {
        var model = MlmcModel.Create(
            new RandomInputs { { "level", new Normal(0, 1) }, { "=x", new Normal(0, 1) } },
            new FunctionSolver<double>((_, y, _) => y["level"] + y["=x"], levels: 3),
            new Quantities<double> { { "level", value => value }, { "-Cp", value => -value } }
        );
        await Mlmc.EstimateAsync(model, Pilot);
        Report.WriteSolves(Run, Csv, out _);
        Assert.That(CsvTable.Read(Csv)[0].Keys, Is.EqualTo(["level", "input level", "'=x", "quantity level", "'-Cp"]));

        // A column that was taken for another would fail the check against the model.
        var options = new MlmcOptions
        {
            Tolerance = 0.3,
            Sampling = SamplingMethod.Auto,
            EarlierSolves = [Csv],
        };
        Assert.That(
            (await Mlmc.EstimateAsync(model, options)).Kinds(),
            Has.None.EqualTo(WarningKind.EarlierSolvesUnused)
        );
    }

    [Test]
    public async Task InterpolatedValuesAreLeftEmpty()
    {
        var field = new GrowingField((_, x, value) => x * value);
        await Mlmc.EstimateAsync(
            Problems.Inputs,
            Problems.Solver,
            new Quantities<double> { field, { "Q", value => value } },
            Pilot
        );
        Report.WriteSolves(Run, Csv, out _);
        var rows = CsvTable.Read(Csv);
        int Filled(Dictionary<string, string> row) =>
            row.Count(cell => cell.Key.StartsWith("field[") && cell.Value != "");
        Assert.That(
            rows.CountBy(row => (row["level"], Filled(row))).Select(same => $"{same.Value} of {same.Key}"),
            Is.EqualTo(["6 of (0, 2)", "4 of (0, 0)", "4 of (1, 4)", "2 of (1, 0)", "2 of (2, 8)"])
        );
        Assert.That(rows[^1].Number("field[7]"), Is.EqualTo(7.5 / 8 * rows[^1].Number("Q")));
        Assert.That(
            rows.Select(row => row.Number("Q")),
            Is.EqualTo(
                rows.Select(row => EllipticProblem.Solve((int)row.Number("level"), row.Number("a"), row.Number("z")))
            )
        );
    }

    [Test]
    public async Task TableHasEqualRowsOnce()
    {
        InputSample[] rows = [new(("a", 0.5), ("z", 1)), new(("a", 0.25), ("z", -2)), new(("a", 0.5), ("z", 1))];
        await Mlmc.SolveAsync(
            MlmcModel.Create(Problems.Inputs, (level, y) => level + y["z"]),
            3,
            rows,
            new() { RunDirectory = Run }
        );
        Assert.That(Report.WriteSolves(Run, Csv, out _), Is.EqualTo(2));
        Assert.That(File.ReadLines(Csv).Skip(1), Is.EqualTo(["3,0.5,1,4", "3,0.25,-2,1"]));
    }

    [Test]
    public async Task CoupledSamplerHasNoInputsAndSamplesPastTheLimitAreCounted([Values] bool keepsTable)
    {
        await Mlmc.EstimateAsync(
            Problems.Digital,
            Pilot with
            {
                PilotSamples = [16_384 + 5, 3],
                KeepSamples = keepsTable,
            }
        );
        Assert.That((Report.WriteSolves(Run, Csv, out long unkept), unkept), Is.EqualTo((16_384L + 6, 5L)));
        Assert.That(File.ReadLines(Csv).First(), Is.EqualTo("level,\"Q\""));
    }

    [Test]
    public async Task ColumnsAreLimited([Values(16_382, 16_383)] int inputs)
    {
        await Mlmc.EstimateAsync(
            new() { { "z", new Normal(0, 1), inputs } },
            (_, y) => y.Values[0],
            Pilot with
            {
                PilotSamples = [2],
            }
        );
        Assert.That(
            () => Report.WriteSolves(Run, Csv, out _),
            inputs == 16_382 ? Is.EqualTo(2) : Throws.TypeOf<MlmcException>().With.Message.Contains("16385 columns")
        );
    }

    [TestCase("format-1/MonteCarlo", "earlier release")]
    [TestCase("format-2/Table", "earlier release")]
    [TestCase("format-2", "holds no run")]
    public void RunWithNoSolvesIsRefused(string fixture, string cause)
    {
        Assert.That(
            () => Report.WriteSolves(Repository.PathOf($"tests/HpMlmc.Tests/Fixtures/{fixture}"), Csv, out _),
            Throws.TypeOf<MlmcException>().With.Message.Contains(cause)
        );
        Assert.That(Csv, Does.Not.Exist);
    }

    [Test]
    public async Task RunThatHasJustBegunIsReportedAndExported()
    {
        long? rows = null;
        await Problems.EstimateAsync(
            (level, y) =>
            {
                if (rows is null)
                {
                    Report.WriteHtml(Run, Scratch["report.html"]);
                    Report.WriteCsv(Run, Scratch["report.csv"]);
                    rows = Report.WriteSolves(Run, Csv, out _);
                }

                return Problems.Solve(level, y);
            },
            Pilot with
            {
                Threads = 1,
            }
        );
        Assert.That(rows, Is.Zero);
        Assert.That(File.ReadAllText(Scratch["report.html"]), Does.Contain("unfinished"));
    }
}
