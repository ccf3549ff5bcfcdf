using System.Diagnostics;
using System.Text.Json.Nodes;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Samples.Tests;

/// <summary>Runs the command hpmlmc on a small study, which also stands here in C#.</summary>
internal sealed class ToolStudy
{
    private const string Text = """
        seed = 5
        warm_up = [20, 5, 3]
        levels = [{ cells = 2, work = 1 }, { cells = 4, work = 4 }, { cells = 8, work = 16 }, { cells = 16, work = 64 }]

        [inputs]
        a = { law = "uniform", lower = 1, upper = 2 }
        b = { law = "gumbel", mean = 1, deviation = 0.1 }

        [program]
        command = ["sh", "solve.sh"]
        templates = ["solve.sh"]

        [quantities.Q]
        last_line = true
        tolerance = "2%"
        statistics = [{ deviation = true, tolerance = 0.05 }]
        """;

    private readonly string _folder;

    /// <param name="folder">Where the files go.</param>
    /// <param name="more">Further tables.</param>
    public ToolStudy(string folder, string more = "")
    {
        _folder = Directory.CreateDirectory(folder).FullName;
        File.WriteAllText(Path, $"{Text}\n{more}");
        File.WriteAllText(
            In("solve.sh"),
            $"[ {{{{ level }}}} = 1 ] && while [ -e '{Gate}' ]; do sleep 0.1; done\n"
                + "echo {{ a * b * (1 + a / cells^3) }}"
        );
    }

    public string Path => In("study.toml");

    /// <summary>While this file exists, solves on level 1 wait.</summary>
    public string Gate => In("gate");

    public static ProcessStartInfo Command(params string[] arguments) => Sample.Command("HpMlmc.Tool", arguments);

    public static async Task<string> RunAsync(params string[] arguments) =>
        (await Sample.RunAsync(Command(arguments))).Succeeded();

    public async Task AssertBitsOfCSharpAsync(string directory)
    {
        var inputs = new RandomInputs
        {
            { "a", new ContinuousUniform(1, 2) },
            { "b", InputDistribution.GumbelWithMean(1, Spread.StandardDeviation(0.1)) },
        };
        var program = new External.ExternalProgram("sh", "solve.sh")
        {
            Files = [External.ProgramFile.Template(In("solve.sh"))],
            Levels =
            [
                .. Enumerable
                    .Range(0, 4)
                    .Select(level => new External.ProgramLevel { ["cells"] = 2 << level, Work = 1 << (2 * level) }),
            ],
        };
        var result = await Mlmc.EstimateAsync(
            program.Model(inputs, output => output.Number()),
            new()
            {
                Seed = 5,
                WarmUp = [20, 5, 3],
                Sampling = SamplingMethod.Auto,
                Tolerance = Tolerance.Relative(0.02),
                Statistics = [Statistic.StandardDeviation(0.05)],
            }
        );
        var json = Sample.Json(directory);
        JsonNode[] figures = [json["mean"], json["statisticalError"], json["totalWork"], json["standardDeviation"]];
        Assert.That(
            figures.Select(figure => (double)figure),
            Is.EqualTo([result.Mean, result.StatisticalError, result.TotalWork, result.StandardDeviation])
        );
        Assert.That(result.Mean, Is.EqualTo(1.5).Within(2).Percent);
    }

    private string In(string name) => System.IO.Path.Combine(_folder, name);
}
