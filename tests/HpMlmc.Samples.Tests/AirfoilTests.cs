using System.Text.Json.Nodes;

namespace HpMlmc.Samples.Tests;

public class AirfoilTests
{
    // The figures are those of Swanson and Langer, NASA/TM-2016-219003.
    [TestCase(1)]
    [TestCase(2, Explicit = true, Category = "Slow")]
    public async Task DragIsThePublishedOne(int level)
    {
        var json = await SolveAsync(level, mach: 0.5, angle: 0, thickness: 0.12);
        Assert.That((bool)json["settled"]);
        Assert.That((double)json["drag"], Is.EqualTo(0.0556).Within(2).Percent);
        Assert.That((double)json["pressureDrag"], Is.EqualTo(0.0228).Within(3).Percent);
        Assert.That((double)json["lift"], Is.EqualTo(0).Within(1e-3));
    }

    [Test]
    public async Task SolveThatDoesNotSettleSaysSoAndSucceeds()
    {
        var json = await Sample.SolveAsync("Airfoil solve --level 0 --angle -2 --max-steps 40");
        Assert.That(((bool)json["settled"], (int)json["steps"]), Is.EqualTo((false, 40)));
        Assert.That((double)json["lift"], Is.Negative);
    }

    [Test, Explicit, Category("Slow")]
    public async Task StudyAgreesWithAGaussQuadratureOnItsFinestLevel()
    {
        using var directory = new ScratchDirectory();
        (await Sample.RunAsync("Airfoil --out", directory.Path)).Succeeded();
        var result = Sample.Json(directory.Path);

        // Two points of Hermite's rule, and two of Legendre's for each of the others, all of one weight.
        int finest = result["levels"].AsArray().Count - 1;
        int[] signs = [-1, 1];
        List<double> drags = [];
        foreach (var (m, a, t) in from m in signs from a in signs from t in signs select (m, a, t))
        {
            var json = await SolveAsync(finest, 0.5 + 0.01 * m, 1 + a / Math.Sqrt(3), 0.12 + 0.01 * t / Math.Sqrt(3));
            Assert.That((bool)json["settled"]);
            drags.Add((double)json["drag"]);
        }

        TestContext.Out.WriteLine($"estimate {result["mean"]}, quadrature {drags.Average()}");
        Assert.That((bool)result["converged"]);
        Assert.That((double)result["tolerance"], Is.LessThan(0.01 * drags.Average()));
        Assert.That((double)result["mean"], Is.EqualTo(drags.Average()).Within((double)result["tolerance"]));
        Assert.That(File.ReadAllText(directory["report.html"]), Does.Contain("position on the wall"));
    }

    private static async Task<JsonNode> SolveAsync(int level, double mach, double angle, double thickness)
    {
        FormattableString command =
            $"Airfoil solve --level {level} --mach {mach} --angle {angle} --thickness {thickness}";
        return await Sample.SolveAsync(FormattableString.Invariant(command));
    }
}
