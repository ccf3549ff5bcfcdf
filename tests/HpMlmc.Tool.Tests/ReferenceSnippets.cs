namespace HpMlmc.Tool.Tests;

/// <summary>Puts each example of the page of keys into a whole study.</summary>
public class ReferenceSnippets : StudyFolder
{
    [Test]
    public async Task Inputs()
    {
        string block = Manual.Block("reference-inputs");
        var study = await ReadAsync(
            $"{block}\n[settings]\nload = 1\nmodulus = 1\n{Usual[Usual.IndexOf("[program]")..]}"
        );
        Assert.That(study.Inputs.Median().Vector("rock").ToArray(), Is.EqualTo([1.0, 1, 1]));
        Assert.That(study.Inputs.Median().Vector("soil")[1], Is.EqualTo(30).Within(1e-9));
    }

    [Test]
    public async Task Levels()
    {
        string levels = Usual[Usual.IndexOf("[[levels]]")..Usual.IndexOf("[quantities")];
        var study = await ReadAsync(Changed(levels, $"[settings]\nheight = 10\n{Manual.Block("reference-levels")}"));
        Assert.That(Solve(study)["sag"].Single(), Is.EqualTo(1e9 / (3 * 20 * 2500)).Within(0.1).Percent);
        Assert.That(study.Solver.Preview(0, study.Inputs.Median()), Is.Null);
        Assert.That(Solve(study, level: 1)["sag"].Single(), Is.EqualTo(0.05 + 1.0 / 32).Within(1e-4));
    }

    [Test]
    public async Task Quantities()
    {
        Write("wall.csv", "time,stress\n0,0\n1,80\n2,40\n");
        string text = Changed("templates", "links = ['wall.csv']\ntemplates");
        var study = await ReadAsync($"{text}[settings]\nstrength = 100\n{Manual.Block("reference-quantities")}");
        Assert.That(Solve(study)["history"], Is.EqualTo([0.0, 40, 80, 60, 40]));
        Assert.That(Solve(study)["margin"], Is.EqualTo([20.0]));
        Assert.That(
            study.Solver.Quantities.ElementAt(1).GetSpace(0).Norm([3, 3, 3, 3, 3]),
            Is.EqualTo(3).Within(1e-12)
        );
    }
}
