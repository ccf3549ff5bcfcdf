using System.Globalization;

namespace HpMlmc.Samples.Tests;

public class ShockTubeTests
{
    [Test]
    public async Task SodHardlyOscillates([Values("double", "single")] string precision)
    {
        var json = await Sample.SolveAsync($"ShockTube solve --elements 100 --degree 3 --precision {precision}");
        Assert.That((double)json["totalVariation"], Is.InRange(0.875, 0.93));
        Assert.That((double)json["leastDensity"], Is.AtLeast(0.123));
        Assert.That((double)json["greatestDensity"], Is.AtMost(1.005));
        Assert.That((double)json["l1Error"], Is.AtMost(2.5e-3));
    }

    [Test]
    public Task TrueErrorIsWithinALooseTolerance() => CheckAsync(2e-2, seed: 0);

    [Test, Explicit, Category("Slow")]
    public Task TrueErrorIsWithinTheDefaultTolerance([Range(0, 4)] int seed) => CheckAsync(2e-3, seed);

    private static async Task CheckAsync(double tolerance, int seed)
    {
        using var directory = new ScratchDirectory();
        string command = FormattableString.Invariant($"ShockTube --tolerance {tolerance} --seed {seed} --out");
        Assert.That((await Sample.RunAsync(command, directory.Path)).Succeeded(), Does.Contain("True error"));
        double error = Math.Sqrt(
            File.ReadLines(directory["field.csv"])
                .Skip(1)
                .Select(line =>
                    Array.ConvertAll(line.Split(','), text => double.Parse(text, CultureInfo.InvariantCulture))
                )
                .Sum(row => row[2] * Math.Pow(row[3] - row[5], 2))
        );
        TestContext.Out.WriteLine($"true error {error:0.00e0}");
        Assert.That((bool)Sample.Json(directory.Path)["converged"]);
        Assert.That(error, Is.LessThan(tolerance));
    }
}
