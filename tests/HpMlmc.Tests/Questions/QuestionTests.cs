namespace HpMlmc.Tests.Questions;

/// <summary>
/// Whether automatic sampling answers for indices, quantiles and far tails honestly, from few solves.
/// </summary>
public class QuestionTests
{
    private const int Seeds = 100;

    // The problems that were written to mislead take seconds each.
    private const int FewSeeds = 20;

    private static readonly Dictionary<string, Question> ByName = KnownQuestions
        .All.Concat([
            .. KnownFailures.All,
            .. FreshQuestions.All,
            .. FreshFailures.All,
            .. FurtherFailures.All,
            .. AwkwardQuestions.All,
        ])
        .ToDictionary(question => question.Name);

    private static IEnumerable<string> Known =>
        KnownQuestions.All.Concat(KnownFailures.All).Select(question => question.Name);

    private static IEnumerable<string> Misleading => ByName.Keys.Except(Known);

    [Test, Explicit, Category("Slow")]
    public async Task HoldsOverSeeds([ValueSource(nameof(Known))] string name)
    {
        var verdict = await JudgeAsync(name, Seeds);
        Assert.That(verdict.IsHonest && verdict.Work <= ByName[name].Limit, verdict.ToString);
    }

    [Test, Explicit, Category("Slow")]
    public async Task MisleadingProblemGetsATrueError([ValueSource(nameof(Misleading))] string name)
    {
        var verdict = await JudgeAsync(name, FewSeeds);
        Assert.That(verdict is { Converged: >= 0.9, Rmse: <= 1, Wrong: <= 0.05, Covered: >= 0.8 }, verdict.ToString);
    }

    [TestCase("Ishigami")]
    [TestCase("wing's quantile")]
    [TestCase("rare switch")]
    [TestCase("Ishigami on levels")]
    [TestCase("five of 60 inputs")]
    [TestCase("four branches")]
    [TestCase("RP28")]
    [TestCase("one mode on levels")]
    [TestCase("snap through")]
    [TestCase("kink of a normal input")]
    [TestCase("last category")]
    [TestCase("quantile past a flat")]
    [TestCase("inner category")]
    [TestCase("mode of the last level")]
    public async Task OneRunIsNearTheExactValue(string name)
    {
        var question = ByName[name];
        var verdict = question.Judge([await question.RunAsync(seed: 0)]);
        Assert.That(
            verdict is { Converged: 1, Wrong: 0 } && verdict.Work <= Math.Min(question.Limit * 2, 3000),
            verdict.ToString
        );
    }

    private static async Task<Question.Verdict> JudgeAsync(string name, int seeds)
    {
        var verdict = ByName[name].Judge(await Trials.RunAsync(seeds, seed => ByName[name].RunAsync(seed)));
        TestContext.Out.WriteLine($"| {name} | {verdict} |");
        return verdict;
    }
}
