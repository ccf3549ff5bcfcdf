namespace HpMlmc.Samples.Tests;

public class CylinderTests
{
    // Williamson's fit to his measurements of parallel shedding (1988).
    private static double Strouhal(double reynolds) => (-3.3265 / reynolds) + 0.1816 + (1.6e-4 * reynolds);

    [TestCase(0, 100)]
    [TestCase(1, 80, Explicit = true, Category = "Slow")]
    [TestCase(1, 120, Explicit = true, Category = "Slow")]
    public async Task StrouhalNumberIsThePublishedOne(int level, int reynolds)
    {
        var json = await Sample.SolveAsync($"Cylinder solve --level {level} --reynolds {reynolds} --precision single");
        Assert.That((double)json["strouhal"], Is.EqualTo(Strouhal(reynolds)).Within(2).Percent);
    }

    [Test, Explicit, Category("Slow")]
    public async Task StudyConvergesAndItsFieldsCorrectionsScatterEverLess()
    {
        using var directory = new ScratchDirectory();
        (await Sample.RunAsync("Cylinder --out", directory.Path)).Succeeded();
        var result = Mlmc.Open(directory.Path);
        Assert.That(result.Converged);
        Assert.That(
            result["Strouhal number"].Mean,
            Is.EqualTo(Enumerable.Range(0, 40).Average(i => Strouhal(80.5 + i))).Within(2).Percent
        );
        Assert.That(result["mean velocity 1"].Levels.Select(level => level.Variance), Is.Ordered.Descending);
    }
}
