using HpMlmc.Reporting;
using HpMlmc.Slurm;
using HpMlmc.Statistics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.Samples.Tests;

/// <summary>The manual's examples of the estimator.</summary>
public class EstimatorSnippets
{
    private static readonly double Exact = Math.Exp(-0.5) - Math.Exp(-1.5);

    private static RandomInputs Inputs => new() { { "rate", new ContinuousUniform(0.5, 1.5) } };

    [Test]
    public async Task Smallest()
    {
        var inputs = new RandomInputs { { "rate", new ContinuousUniform(0.5, 1.5) }, { "start", new Normal(1, 0.1) } };
        var options = new MlmcOptions { Tolerance = 1e-3, WorkPerLevel = level => 4 << level };
        var result = await Mlmc.EstimateAsync(
            inputs,
            (level, y) => Decay(y["start"], y["rate"], steps: 4 << level),
            options
        );
        Console.WriteLine(result);

        // Your solver goes here. This one takes Euler steps of u' = -rate * u up to t = 1.
        static double Decay(double start, double rate, int steps) => start * Math.Pow(1 - rate / steps, steps);

        Manual.ShowsOutput("first-result");
        Assert.That(result.Converged);
        Assert.That(result.Mean, Is.EqualTo(Exact).Within(3e-3));
    }

    [Test]
    public async Task ThreeQuestionsAtOnce()
    {
        var inputs = new RandomInputs { { "rate", new ContinuousUniform(0.5, 1.5) }, { "start", new Normal(1, 0.1) } };
        var options = new MlmcOptions
        {
            Tolerance = 5e-3,
            Statistics = [Statistic.SobolIndices(0.02), Statistic.ProbabilityAbove(0.8, Tolerance.Relative(0.1))],
            Sampling = SamplingMethod.Auto,
            WorkPerLevel = level => 4 << level,
        };
        var result = await Mlmc.EstimateAsync(inputs, (level, y) => Decay(y["start"], y["rate"], 4 << level), options);
        Console.WriteLine(result);

        // Your solver goes here. This one takes Euler steps of u' = -rate * u up to t = 1.
        static double Decay(double start, double rate, int steps) => start * Math.Pow(1 - rate / steps, steps);

        double risk = Integrate.GaussLegendre(rate => 1 - Normal.CDF(1, 0.1, 0.8 * Math.Exp(rate)), 0.5, 1.5);
        Assert.That(result.Converged);
        Assert.That(result.Interval.Contains(Exact));
        Assert.That(result.Quantities[0]["probability above 0.8"].Interval.Contains(risk));
    }

    [Test]
    public async Task TooFewLevels()
    {
        var model = MlmcModel.Create(Inputs, new DecaySolver(), Quantity.Scalar<double[]>("final", path => path[^1]));
        var options = new MlmcOptions { Tolerance = 0.01 };

        var result = await Mlmc.EstimateAsync(model, options with { MaxLevels = 2 });
        Console.WriteLine($"{result.StopReason}: {result.Message}");

        Manual.ShowsOutput("two-levels");
    }

    [Test]
    public async Task SolverAndReport()
    {
        using var scratch = new ScratchDirectory();
        var (inputs, directory) = (Inputs, scratch.Path);
        var quantities = new Quantities<double[]>
        {
            { "final", path => path[^1], Tolerance.Relative(0.01) },
            { "halfway", path => path[path.Length / 2], 5e-3 },
        };
        var model = MlmcModel.Create(inputs, new DecaySolver(), quantities);
        var result = await Mlmc.EstimateAsync(model, new() { Seed = 1 });
        Console.WriteLine($"{result["final"].Mean} ± {result["final"].Error}");

        Report.WriteHtml(result, Path.Combine(directory, "report.html"));
        Report.WriteCsv(result, Path.Combine(directory, "report.csv"));

        var pilot = await Mlmc.EstimateAsync(model, new() { PilotSamples = [200, 100, 50, 20] });

        Assert.That(result["final"].Mean, Is.EqualTo(Exact).Within(0.01));
        Assert.That(pilot.Quantities[0].Diagnostics.BiasRate, Is.EqualTo(1).Within(0.15));
        Assert.That(File.ReadAllText(scratch["report.html"]), Does.Contain("halfway"));
    }

    [Test]
    public async Task Coupled()
    {
        var model = MlmcModel.Coupled(
            (level, random) =>
            {
                // dX = -X dt + dW. Each coarse step takes the noise of two fine ones.
                double h = 0.5 / (1 << level),
                    fine = 1,
                    coarse = 1;
                for (int step = 0; step < 1 << level; step++)
                {
                    double first = Math.Sqrt(h) * random.NextNormal(),
                        second = Math.Sqrt(h) * random.NextNormal();
                    fine = (1 - h) * ((1 - h) * fine + first) + second;
                    coarse = (1 - 2 * h) * coarse + first + second;
                }

                return (fine, coarse);
            }
        );

        Assert.That(
            (await Mlmc.EstimateAsync(model, new() { Tolerance = 0.01 })).Mean,
            Is.EqualTo(Math.Exp(-1)).Within(0.03)
        );
    }

    [Test]
    public async Task FixedMeshes()
    {
        var model = MlmcModel.Create(Inputs, new DecaySolver(), Quantity.Scalar<double[]>("final", path => path[^1]));
        var onFinest = await Mlmc.EstimateAsync(
            model,
            new()
            {
                Tolerance = 1e-3,
                MaxLevels = 2,
                FinestLevelIsTruth = true,
            }
        );

        // The mean of (1 - rate/8)^8.
        Assert.That(onFinest.Mean, Is.EqualTo(8.0 / 9 * (Math.Pow(7.5 / 8, 9) - Math.Pow(6.5 / 8, 9))).Within(3e-3));
    }

    [Test]
    public async Task StoredQuasiMonteCarloRun()
    {
        using var scratch = new ScratchDirectory();
        var (model, directory) = (
            MlmcModel.Create(Inputs, new DecaySolver(), Quantity.Scalar<double[]>("final", path => path[^1])),
            scratch.Path
        );
        var options = new MlmcOptions
        {
            Tolerance = 1e-3,
            RunDirectory = directory,
            ModelName = "decay, v1",
            CancelOnSignal = true,
        };

        var result = await Mlmc.EstimateAsync(model, options with { Sampling = SamplingMethod.QuasiMonteCarlo });

        var onCluster = options with { Executor = new SlurmExecutor() };

        var executor = new SlurmExecutor(
            new()
            {
                Resources = level =>
                    new()
                    {
                        Partition = "compute",
                        Account = "flow",
                        Cores = level < 2 ? 8 : 32,
                        TimeLimit = TimeSpan.FromHours(2),
                    },
                SetupLines = ["module load dotnet"],
                Detach = true,
            }
        );

        Assert.That(Mlmc.Open(directory).Mean, Is.EqualTo(result.Mean).And.EqualTo(Exact).Within(3e-3));
        await Assert.ThatAsync(
            () => Mlmc.EstimateAsync(model, onCluster with { RunDirectory = null, Executor = executor }),
            Throws.ArgumentException
        );
    }

    [Test]
    public async Task AutomaticSampling()
    {
        var model = MlmcModel.Create(Inputs, new DecaySolver(), Quantity.Scalar<double[]>("final", path => path[^1]));
        var options = new MlmcOptions { Tolerance = 5e-3 };

        var result = await Mlmc.EstimateAsync(model, options with { Sampling = SamplingMethod.Auto });

        Assert.That(result.Mean, Is.EqualTo(Exact).Within(5e-3));
    }

    [Test]
    public void Moments()
    {
        var (left, right) = (new ScalarMoments(), new ScalarMoments());
        left.Add(1e12 - 1);
        right.Add(1e12 + 1);
        left.Merge(right);
        Console.WriteLine($"{left.Mean}, {left.Variance}");

        Manual.ShowsOutput("merged-moments");
        Assert.That((left.Mean, left.Variance), Is.EqualTo((1e12, 2.0)));
    }

    sealed class DecaySolver : ILevelSolver<double[]>
    {
        public int LevelCount => 12;

        public double[] Solve(int level, InputSample input, SolveContext context)
        {
            int steps = 4 << level;
            double[] path = new double[steps + 1];
            path[0] = 1;
            for (int i = 0; i < steps; i++)
            {
                path[i + 1] = (1 - input["rate"] / steps) * path[i];
            }

            context.ReportWork(steps);
            return path;
        }
    }
}
