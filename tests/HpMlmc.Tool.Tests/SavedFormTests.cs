using System.Text;
using HpMlmc.Tool.Studies;
using HpMlmc.Tool.Toml;

namespace HpMlmc.Tool.Tests;

public class SavedFormTests : StudyFolder
{
    private const string Named = "name = \"\"\"Träger\nof two lines\"\"\"\n" + Usual;

    [Test]
    public async Task FileReadsTheSameHoweverItWasSaved(
        [Values("utf-8", "utf-16", "utf-16BE")] string encoding,
        [Values("\n", "\r\n", "\r")] string lineEnd
    )
    {
        File.WriteAllText(StudyPath, Named.ReplaceLineEndings(lineEnd), Encoding.GetEncoding(encoding));
        var study = await Study.ReadAsync(StudyPath);
        Assert.That(study.Options.ModelName, Is.EqualTo("Träger\nof two lines"));
        Assert.That(Solve(study, level: 1)["sag"].Single(), Is.EqualTo(Math.Sqrt(1.0004) / 20 + 0.125).Within(1e-12));
    }

    [Test]
    public async Task OlderEncodingIsRefusedAndNotGuessed()
    {
        File.WriteAllText(StudyPath, $"\n{Named}", Encoding.Latin1);
        var slip = await Caught.Async<SlipException>(() => Study.ReadAsync(StudyPath));
        Assert.That(slip.Message, Does.Contain("line 2").And.Contain("Save the file as UTF-8"));
    }

    [TestCase('#', 1_000_001, "at most 1,000,000 characters")]
    [TestCase('[', 10_000, "nested too deeply")]
    public async Task FilePastALimitIsRefused(char filler, int count, string message)
    {
        var slip = await Caught.Async<SlipException>(() => ReadAsync($"zeta = {new string(filler, count)}"));
        Assert.That(slip.Message, Does.Contain(message));
    }

    [Test]
    public async Task OtherSpellingsOfTomlMeanTheSame()
    {
        var study = await ReadAsync(
            """
            levels = [{ cells = 4, work = 64 }, { "cells" = 8, work = 5.12e2 }]
            program.command = ['cat', 'case.ini']
            program.templates = 'case.ini'
            quantities.sag = { after = "sag", tolerance = 0.5 }
            [inputs.load]
            law = "uniform"
            lower = 8e-1
            upper = +1.2
            [inputs]
            modulus = { law = "lognormal", mean = 20.0, cov = "2 %" }
            """
        );
        Assert.That(Solve(study, level: 1), Is.EqualTo(Solve(await ReadAsync(Usual), level: 1)));
    }
}
