using System.Collections.Concurrent;
using HpMlmc.External;
using HpMlmc.Reporting;
using HpMlmc.Statistics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Samples.Tests;

/// <summary>The tutorial. It names its files from the current directory, so it runs alone.</summary>
[NonParallelizable]
public class TutorialSnippets : ScratchFixture
{
    private readonly string _directoryBefore = Environment.CurrentDirectory;
    private readonly string _pathBefore = Environment.GetEnvironmentVariable("PATH");

    [SetUp]
    public void Start()
    {
        Environment.CurrentDirectory = Scratch.Path;

        // The system's own Python starts many times faster than a version manager's stand-in for it.
        Environment.SetEnvironmentVariable("PATH", $"/usr/bin{Path.PathSeparator}{_pathBefore}");
    }

    [TearDown]
    public void End()
    {
        Environment.CurrentDirectory = _directoryBefore;
        Environment.SetEnvironmentVariable("PATH", _pathBefore);
    }

    [Test]
    public async Task HeatShield()
    {
        var inputs = new RandomInputs
        {
            { "diffusivity", new ContinuousUniform(0.8, 1.2) }, // mm²/s, anywhere between these bounds
            { "flame", new Normal(600, 30) }, // °C, with this mean and standard deviation
        };

        // Level 0 has 4 cells, and each further level has twice as many.
        var model = MlmcModel.Create(inputs, (level, y) => BackTemperature(4 << level, y["diffusivity"], y["flame"]));
        var options = new MlmcOptions
        {
            Tolerance = 0.5,
            Sampling = SamplingMethod.Auto,
            WorkPerLevel = level => Math.Pow(4 << level, 3),
        };

        var result = await Mlmc.EstimateAsync(model, options);
        Console.WriteLine(result);
        Report.WriteHtml(result, "report.html");

        // An ordinary solver, which knows nothing of uncertainty: explicit finite differences for the heat equation.
        static double BackTemperature(int cells, double diffusivity, double flame)
        {
            int steps = cells * cells;
            double r = diffusivity * (120.0 / steps) / Math.Pow(20.0 / cells, 2);
            double[] t = [flame, .. Enumerable.Repeat(20.0, cells)];
            for (int step = 0; step < steps; step++)
            {
                double left = t[0];
                for (int i = 1; i <= cells; i++)
                {
                    double right = i < cells ? t[i + 1] : left; // No heat leaves through the back.
                    (left, t[i]) = (t[i], t[i] + r * (left - 2 * t[i] + right));
                }
            }

            return t[cells];
        }

        Manual.ShowsOutput("tutorial-mean");
        Manual.HasFile("docs/images/multilevel.svg", TutorialPicture.Draw(model, result));
        double share = Average(Share);
        double mean = 20 + 580 * share;
        Assert.That(result.Interval.Contains(mean));
        Assert.That(Manual.Text("docs/tutorial.md"), Does.Contain($"{mean:F2} °C"));

        // The README gives the three answers with their cost, which is every call of the solver.
        var solved = new ConcurrentBag<int>();
        List<string> costs = [Row("question", "answer", "solves, from the coarsest mesh to the finest")];
        void NoteCost(string question, string answer)
        {
            costs.Add(Row(question, answer, string.Join(" + ", solved.Order().CountBy(l => l).Select(l => l.Value))));
            solved.Clear();
        }

        model = MlmcModel.Create(inputs, (level, y) =>
        {
            solved.Add(level);
            return BackTemperature(4 << level, y["diffusivity"], y["flame"]);
        });
        var counted = await Mlmc.EstimateAsync(model, options);
        NoteCost("mean temperature in °C", $"{counted.Mean:F1} ± {counted.Error:F1}");

        Statistic[] indices = [Statistic.SobolIndices(tolerance: 0.02)];
        var blame = await Mlmc.EstimateAsync(model, options with { Tolerance = null, Statistics = indices });
        Console.WriteLine(string.Join('\n', blame.Statistics));

        Manual.ShowsOutput("tutorial-sobol");
        double ofShare = Average(a => Math.Pow(Share(a) - share, 2));
        double variance = ofShare * (580 * 580 + 30 * 30) + share * share * 30 * 30;
        Assert.That(blame.Quantities[0]["first diffusivity"].Interval.Contains(ofShare * 580 * 580 / variance));
        Assert.That(blame.Quantities[0]["first flame"].Interval.Contains(share * share * 30 * 30 / variance));

        var material = blame.Quantities[0]["first diffusivity"];
        NoteCost("share of its variance due to the material", $"{material.Value:F3} ± {material.Error:F3}");

        Statistic[] questions = [Statistic.ProbabilityAbove(355, Tolerance.Relative(0.1)), Statistic.Quantile(0.99)];
        var risk = await Mlmc.EstimateAsync(model, options with { Tolerance = null, Statistics = questions });
        Console.WriteLine(string.Join('\n', risk.Statistics));
        Report.WriteHtml(risk, "risk.html");

        Manual.ShowsOutput("tutorial-risk");
        Assert.That(risk.Statistics[0].Interval.Contains(Average(a => 1 - Normal.CDF(600, 30, 20 + 335 / Share(a)))));
        Assert.That(File.ReadAllText("risk.html"), Does.Contain("distribution function").IgnoreCase);

        var failure = risk.Statistics[0];
        NoteCost("probability that it passes 355 °C", $"{failure.Value:0.0e0} ± {failure.Error:0.0e0}");
        costs.ForEach(Console.WriteLine);

        Manual.ShowsOutput("three-answers");
        Assert.That(counted.Converged && blame.Converged && risk.Converged);

        var pilot = await Mlmc.EstimateAsync(model, options with { PilotSamples = [50, 20, 10, 5] });
        Console.WriteLine(pilot);

        Manual.ShowsOutput("tutorial-pilot");

        RequirePython();
        File.WriteAllText("shield.py", Manual.Block("shield.py"));

        var program = new ExternalProgram("python3", "shield.py", "{{ cells }}", "{{ diffusivity }}", "{{ flame }}")
        {
            Files = [ProgramFile.Link("shield.py")],
            Levels = [.. new[] { 4, 8, 16, 32, 64 }.Select(cells => new ProgramLevel { ["cells"] = cells })],
        };
        var scripted = program.Model(inputs, output => output.NumberAfter("back temperature"));

        options = options with { Tolerance = 8 };
        var inPython = await Mlmc.EstimateAsync(scripted, options);
        var inCSharp = await Mlmc.EstimateAsync(model, options);
        Console.WriteLine($"{inPython.Mean:F3} from the script, and {inCSharp.Mean:F3} from the function");

        Manual.ShowsOutput("tutorial-script");
        Assert.That(inPython.Mean, Is.EqualTo(inCSharp.Mean).Within(1e-9));
    }

    private static string Row(string question, string answer, string cost) =>
        question.PadRight(44) + answer.PadRight(20) + cost;

    /// <summary>The share of the flame's rise in temperature that reaches the back, by a Fourier series.</summary>
    private static double Share(double diffusivity) =>
        1
        - Enumerable
            .Range(0, 10)
            .Sum(k =>
            {
                double wave = (k + 0.5) * Math.PI;
                return 2 * Math.Pow(-1, k) / wave * Math.Exp(-wave * wave * diffusivity * 120 / (20 * 20));
            });

    private static double Average(Func<double, double> ofDiffusivity) =>
        Integrate.GaussLegendre(ofDiffusivity, 0.8, 1.2) / 0.4;

    private static void RequirePython()
    {
        string[] folders = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator);
        if (!folders.Any(folder => File.Exists(Path.Combine(folder, "python3"))))
        {
            throw OutsideTool.Missing("Python");
        }
    }
}
