using HpMlmc.UmBridge.Tests;

namespace HpMlmc.Tool.Tests;

public class ServerTests : StudyFolder
{
    [Test]
    public async Task ServerGivesTheBitsOfTheStudyInCSharp()
    {
        using var server = new ModelServer();
        Environment.SetEnvironmentVariable("HPMLMC_TEST_TOKEN", "Bearer 42");
        string levels = string.Concat(Enumerable.Range(0, 8).Select(level => $"{{ work = {2 << level} }},"));
        var study = await ReadAsync(
            $$"""
            sampling = "mc"
            levels = [{{levels}}]
            inputs.a = { law = "uniform", lower = 0, upper = 1 }
            inputs.z = { law = "normal", mean = 0, deviation = 1 }
            quantities.pair = { output = 0, estimate = false }
            quantities.integral = { output = 1, estimate = false }
            quantities.Q = { formula = "integral * pair[1]", tolerance = 0.5 }

            [server]
            url = "{{server.Url}}"
            model = "elliptic"
            headers_from = { Authorization = "HPMLMC_TEST_TOKEN" }
            """
        );
        var result = await Mlmc.EstimateAsync(study.Model, study.Options);
        var same = await Mlmc.EstimateAsync(
            Problems.Elliptic,
            new() { Tolerance = 0.5, WorkPerLevel = level => 2 << level }
        );
        Assert.That((result.Mean, result.Error, result.TotalWork), Is.EqualTo((same.Mean, same.Error, same.TotalWork)));
        Assert.That(server.Requests, Has.All.Contains("Authorization: Bearer 42"));
    }

    [Test]
    public async Task ServerGetsItsOwnLevelWithTheSettings()
    {
        using var server = new ModelServer();
        string config = null;
        server.Intercept = (_, request) =>
        {
            config = request?["config"]?.ToJsonString();
            return Task.FromResult<(int, string)?>(null);
        };
        var study = await ReadAsync(
            $$"""
            levels = [{ formula = "scale * a" }, { wrok = 1 }, { mesh = { fine = true } }]
            settings.scale = 4
            inputs.a = { law = "uniform", lower = 0, upper = 1 }
            inputs.z = { law = "normal", mean = 1, deviation = 1 }
            quantities.Q = { output = 1, tolerance = 0.5 }
            server = { url = "{{server.Url}}", model = "elliptic" }
            """
        );
        Assert.That(Solve(study)["Q"], Is.EqualTo([2.0]));
        Assert.That(Solve(study, level: 2)["Q"].Single(), Is.EqualTo(EllipticProblem.Solve(1, 0.5, 1)).Within(1e-12));
        Assert.That(config, Is.EqualTo("""{"level":1,"mesh":{"fine":true},"scale":4}"""));
        Assert.That(study.Warnings, Has.One.Items.And.All.Contain("Did you mean 'work'?"));
    }
}
