using System.Diagnostics;

namespace HpMlmc.Samples.Tests;

/// <summary>
/// The reference is that of PlateTests: CalculiX extrapolated over three meshes, and then quadrature.
/// </summary>
[Platform("Linux")]
public class PlateStudyTests : ScratchFixture
{
    private static readonly string Study = Repository.PathOf("samples/Plate/study.toml");

    [SetUp]
    public async Task RequireCalculiX()
    {
        if ((await Sample.RunAsync(new ProcessStartInfo("sh", ["-c", "command -v ccx"]))).ExitCode != 0)
        {
            throw OutsideTool.Missing("ccx");
        }
    }

    [Test]
    public async Task PlatePassesItsCheck() =>
        Assert.That(await ToolStudy.RunAsync("check", Study), Does.Contain("deflection = 0.0142"));

    [Test, Explicit, Category("Slow")]
    public async Task PlateMeetsItsReference()
    {
        await ToolStudy.RunAsync("run", Study, "--out", Scratch["run"]);
        var result = Sample.Json(Scratch["run"]);
        double Figure(string name) =>
            (double)result["statistics"].AsArray().Single(one => (string)one["name"] == name)["value"];
        Assert.That((bool)result["converged"]);
        Assert.That(Figure("probability above 0.04"), Is.EqualTo(7.83e-7).Within(10).Percent);
        Assert.That(Figure("first load"), Is.GreaterThan(5 * Figure("first modulus")));
    }
}
