using HpMlmc.Tool.Studies;

namespace HpMlmc.Tool.Tests;

public class ChangedStudyTests : StudyFolder
{
    private const string Before = Usual + "[settings]\nlimit = 2\n[quantities.fails]\nformula = 'sag > limit'\n";

    [TestCase("sag > limit", "sag > 2 * limit", true)]
    [TestCase("limit = 2", "limit = 3", true)]
    [TestCase("after = \"sag\"", "last_line = true", true)]
    [TestCase("sag > limit", "sag>limit", false)]
    [TestCase("after = \"sag\"\ntolerance = \"1%\"", "tolerance = 0.1\nafter = 'sag'", false)]
    [TestCase("[quantities.sag]", "[[levels]]\ncells = 16\nwork = 4096\n[quantities.sag]", false)]
    public async Task OnlyAnotherDefinitionIsRefused(string old, string changed, bool isRefused)
    {
        StoredDefinitions.Write((await ReadAsync(Before)).Solver.Definitions, Scratch.Path);
        var definitions = (await ReadAsync(Before.Replace(old, changed))).Solver.Definitions;
        var resumed = new MlmcOptions { RunDirectory = Scratch.Path };
        var drawing = new MlmcOptions { RunDirectory = Scratch["new"], EarlierSolves = [Scratch.Path] };
        foreach (var options in new[] { resumed, drawing })
        {
            Assert.That(
                () => StoredDefinitions.Check(definitions, options),
                isRefused ? Throws.TypeOf<IOException>().With.Message.Contains("has changed") : Throws.Nothing
            );
        }

        Assert.That(() => StoredDefinitions.Check(definitions, resumed with { Overwrite = true }), Throws.Nothing);
    }

    [Test]
    public void OnlyTheLibrarysOwnWordsAreReworded() =>
        Assert.That(
            Wording.OfStudyFile("Raise MaxWork for 'MaxTime' in /a/MaxTime.\n    Set TimeLimit"),
            Is.EqualTo("Raise max_work for 'MaxTime' in /a/MaxTime.\n    Set TimeLimit")
        );
}
