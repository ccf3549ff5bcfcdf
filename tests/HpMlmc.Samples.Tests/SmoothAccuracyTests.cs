using System.Globalization;

namespace HpMlmc.Samples.Tests;

/// <summary>Compares the sample's own files with the closed forms.</summary>
public class SmoothAccuracyTests
{
    [TestCase("p", "mc", 0.15, 0.07, 1, $" {Sample.Fastest}")]
    [TestCase("hp", "mc", 0.1, 0.14, 1, $" {Sample.Fastest}")]
    [TestCase("hp", "qmc", 0.04, 0.08, 1, Explicit = true, Category = "Slow")]
    [TestCase("h", "mc", 4e-2, 0.2, 10, Explicit = true, Category = "Slow")]
    [TestCase("p", "mc", 4e-2, 0.2, 10, Explicit = true, Category = "Slow")]
    [TestCase("hp", "mc", 4e-2, 0.2, 10, Explicit = true, Category = "Slow")]
    [TestCase("hp", "mc", 1e-2, 0.05, 3, Explicit = true, Category = "Slow")]
    public async Task MeanAndVarianceAreWithinTheirTolerances(
        string method,
        string sampling,
        double tolerance,
        double varianceShare,
        int seeds,
        string flags = ""
    )
    {
        List<(double Mean, double Variance)> errors = [];
        for (int seed = 0; seed < seeds; seed++)
        {
            using var directory = new ScratchDirectory();
            await RunAsync(
                directory,
                $"--method {method} --sampling {sampling} --tolerance {tolerance} --seed {seed}{flags}"
            );
            errors.Add(Errors(directory));
        }

        TestContext.Out.WriteLine(
            $"RMSE {errors.Rms(error => error.Mean):0.00e0}; variance within {errors.Max(error => error.Variance):P1}"
        );
        Assert.That(errors.Rms(error => error.Mean), Is.AtMost(tolerance));
        Assert.That(errors.Max(error => error.Variance), Is.AtMost(varianceShare));
    }

    [TestCase(2e-2, 2, $" {Sample.Fastest}")]
    [TestCase(5e-3, 10, Explicit = true, Category = "Slow")]
    [TestCase(1e-3, 40, Explicit = true, Category = "Slow")]
    public async Task QuasiMonteCarloSavesWork(double tolerance, double factor, string flags = "")
    {
        using var directory = new ScratchDirectory();
        await RunAsync(directory, $"--sampling qmc --tolerance {tolerance}{flags}");

        // Plain sampling's least work, projected from the measured variances of single samples.
        var result = Mlmc.Open(directory.Path);
        double plain = Math.Pow(
            2 / tolerance * result.Levels.Sum(level => Math.Sqrt(level.Variance * level.WorkPerSample)),
            2
        );
        TestContext.Out.WriteLine(
            $"{plain / result.TotalWork:F1} times less work; true error {Errors(directory).Mean:0.00e0}\n{result}"
        );
        Assert.That(plain / result.TotalWork, Is.AtLeast(factor));
        Assert.That(Errors(directory).Mean, Is.AtMost(tolerance));
    }

    // The bounds on the mean work are the manual's shares, rounded up, of quasi-Monte Carlo's work in version 0.1.
    [TestCase(2e-2, "", 0.64 * 7.79e8, 0.02, 1)]
    [TestCase(5e-3, "", 0.32 * 3.53e9, 0.014, 3, Explicit = true, Category = "Slow")]
    [TestCase(1e-3, $" {Sample.Fastest}", 0.14 * 1.78e10, 0.004, 5, Explicit = true, Category = "Slow")]
    public async Task AutomaticSamplingSavesWork(
        double tolerance,
        string flags,
        double most,
        double varianceShare,
        int seeds
    )
    {
        double work = 0;
        for (int seed = 0; seed < seeds; seed++)
        {
            using var directory = new ScratchDirectory();
            await RunAsync(directory, $"--sampling auto --tolerance {tolerance} --seed {seed}{flags}");
            var result = Mlmc.Open(directory.Path);
            TestContext.Out.WriteLine($"Work {result.TotalWork:0.00e0}; true error {Errors(directory).Mean:0.00e0}");
            work += result.TotalWork / seeds;
            Assert.That(Errors(directory).Mean, Is.AtMost(tolerance));
            Assert.That(Errors(directory).Variance, Is.AtMost(varianceShare));
        }

        Assert.That(work, Is.AtMost(most));
    }

    private static async Task RunAsync(ScratchDirectory directory, FormattableString flags)
    {
        (
            await Sample.RunAsync($"SmoothBenchmark {FormattableString.Invariant(flags)} --out", directory.Path)
        ).Succeeded();
        Assert.That((bool)Sample.Json(directory.Path)["converged"]);
    }

    private static (double Mean, double Variance) Errors(ScratchDirectory directory)
    {
        double mean = 0,
            variance = 0,
            norm = 0,
            spread = Math.Pow(0.2 * Math.PI, 2);
        foreach (string line in File.ReadLines(directory["field.csv"]).Skip(1))
        {
            double[] row = [.. line.Split(',').Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
            double sine = Math.Sin(4 * Math.PI * (row[0] + row[1] - 1));
            double exact =
                91.0 / 600 * (1 - Math.Exp(-2 * spread) * (1 - 2 * sine * sine))
                - 0.25 * Math.Exp(-spread) * sine * sine;
            mean += row[2] * Math.Pow(row[3] - 2 - 0.5 * Math.Exp(-spread / 2) * sine, 2);
            (variance, norm) = (variance + row[2] * Math.Pow(row[4] - exact, 2), norm + row[2] * exact * exact);
        }

        return (Math.Sqrt(mean), Math.Sqrt(variance / norm));
    }
}
