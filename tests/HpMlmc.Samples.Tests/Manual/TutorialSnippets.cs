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
        var options = new MlmcOptions { Tolerance = 0.5, WorkPerLevel = level => Math.Pow(4 << level, 3) };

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

        var pilot = await Mlmc.EstimateAsync(model, options with { PilotSamples = [50, 20, 10, 5] });
        Console.WriteLine(pilot);

        Manual.ShowsOutput("tutorial-pilot");

        var fitted = await Mlmc.EstimateAsync(model, options with { Sampling = SamplingMethod.Auto });
        double percent = 100 * fitted.TotalWork / result.TotalWork;
        Console.WriteLine($"{fitted.Mean:F2} ± {fitted.Error:F2}, with {percent:F0}% of the work");

        Manual.ShowsOutput("tutorial-auto");
        Assert.That(fitted.Interval.Contains(mean));

        var risk = await Mlmc.EstimateAsync(
            model,
            options with
            {
                Statistics =
                [
                    Statistic.ProbabilityAbove(300, tolerance: 0.002),
                    Statistic.Quantile(0.99),
                    Statistic.Distribution(),
                ],
            }
        );
        Console.WriteLine(string.Join('\n', risk.Statistics));
        Report.WriteHtml(risk, "risk.html");

        Manual.ShowsOutput("tutorial-risk");
        Assert.That(risk.Statistics[0].Interval.Contains(Average(a => 1 - Normal.CDF(600, 30, 20 + 280 / Share(a)))));
        Assert.That(File.ReadAllText("risk.html"), Does.Contain("distribution function").IgnoreCase);

        var blame = await Mlmc.EstimateAsync(model, options with { Statistics = [Statistic.SobolIndices(0.02)] });
        Console.WriteLine(string.Join('\n', blame.Statistics));

        Manual.ShowsOutput("tutorial-sobol");
        double ofShare = Average(a => Math.Pow(Share(a) - share, 2));
        double variance = ofShare * (580 * 580 + 30 * 30) + share * share * 30 * 30;
        Assert.That(blame.Quantities[0]["first diffusivity"].Interval.Contains(ofShare * 580 * 580 / variance));
        Assert.That(blame.Quantities[0]["first flame"].Interval.Contains(share * share * 30 * 30 / variance));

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
