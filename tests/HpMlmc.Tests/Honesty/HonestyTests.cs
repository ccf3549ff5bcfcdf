namespace HpMlmc.Tests.Honesty;

/// <summary>Whether "converged" is true on hierarchies that invite a wrong answer.</summary>
public class HonestyTests
{
    private static IEnumerable<Hierarchy> All => Hierarchies.All.Concat(FurtherHierarchies.All);

    // One that differs from another only in its sampling would be run twice.
    private static IEnumerable<Hierarchy> Automatic =>
        All.DistinctBy(hierarchy => hierarchy.Value)
            .Select(hierarchy => hierarchy with { Sampling = SamplingMethod.Auto });

    [TestCaseSource(nameof(All))]
    [Explicit, Category("Slow")]
    public Task HoldsOver200Seeds(Hierarchy hierarchy) => CheckAsync(hierarchy, hierarchy.MostWork.Default);

    [TestCaseSource(nameof(Automatic))]
    [Explicit, Category("Slow")]
    public Task HoldsOver200SeedsWithAutomaticSampling(Hierarchy hierarchy) =>
        CheckAsync(hierarchy, hierarchy.MostWork.Auto);

    [TestCaseSource(nameof(All))]
    public async Task HoldsOverAFewSeeds(Hierarchy hierarchy)
    {
        // A few seeds cannot show shares of a few percent, so this only asks that no run is far off.
        var first = await Mlmc.EstimateAsync(hierarchy.Model, hierarchy.Options(0));
        int seeds = first.Counts().Sum() > 200_000 ? 2 : 8;
        MlmcResult[] results =
        [
            first,
            .. await Trials.RunAsync(seeds - 1, seed =>
                Mlmc.EstimateAsync(hierarchy.Model, hierarchy.Options(seed + 1))
            ),
        ];
        MlmcResult[] converged = [.. results.Where(result => Counts(hierarchy, result))];
        Assert.That(
            converged.Select(result => result.Mean),
            Has.All.EqualTo(hierarchy.Mean).Within(2 * hierarchy.Tolerance)
        );
        int least = (int)Math.Ceiling((hierarchy.LeastConverged - 0.15) * seeds);
        Assert.That(converged, hierarchy.IsStuck ? Is.Empty : Has.Length.AtLeast(least));

        // A refusal is a right answer only if it names its cause: the bias, or an event that no sample has met. Its
        // interval must still hold the mean.
        MlmcResult[] refused = [.. results.Where(result => !result.Converged)];
        Assert.That(
            refused.Select(result => result.StopReason),
            Has.All.AnyOf(StopReason.OutOfLevels, StopReason.BiasNotShrinking, StopReason.NoVariation)
        );
        Assert.That(refused.Where(result => !hierarchy.IsStuck && !result.Interval.Contains(hierarchy.Mean)), Is.Empty);
    }

    /// <summary>The first sight of these problems is in the manual. A run may not be wrong more often since.</summary>
    [TestCase("boundary layer", 0, 0)]
    [TestCase("cracked plate", 4, 6)]
    [TestCase("voxel wall", 0, 0)]
    [TestCase("resonance sweep", 0, 0)]
    [TestCase("fatigue damage", 0, 0)]
    [TestCase("solder void", 28, 56)]
    [TestCase("handbook beam", 1, 0)]
    [TestCase("heat sink", 0, 1)]
    [TestCase("pipe transition", 12, 13)]
    [TestCase("wing stall", 34, 26)]
    [Explicit, Category("Slow")]
    public async Task FreshProblemIsWrongNoMoreOften(string name, int byDefault, int automatically)
    {
        var problem = FreshHierarchies.All.Single(one => one.Name == name);
        async Task<int> WrongAsync(SamplingMethod sampling) =>
            (
                await Trials.RunAsync(100, seed =>
                    Mlmc.EstimateAsync(problem.Model, problem.Options(seed) with { Sampling = sampling })
                )
            ).Count(result => IsWrong(problem, result));
        (int plain, int auto) = (await WrongAsync(SamplingMethod.MonteCarlo), await WrongAsync(SamplingMethod.Auto));
        TestContext.Out.WriteLine($"| {name} | {plain}% | {auto}% |");
        Assert.That(plain, Is.AtMost(byDefault + 2));
        Assert.That(auto, Is.AtMost(automatically + 2));
    }

    // A perfect fit of level 0 says nothing of the few inputs on which level 1 departs from it.
    [Test]
    public async Task TiesAboveASmoothLevelAreSearched()
    {
        var problem = FreshHierarchies.All.Single(one => one.Name == "pipe transition");
        var results = await Trials.RunAsync(10, seed =>
            Mlmc.EstimateAsync(problem.Model, problem.Options(seed) with { Sampling = SamplingMethod.Auto })
        );
        Assert.That(results.Select(result => result.Levels[1].Samples), Has.All.GreaterThan(30));
    }

    private static bool Counts(Hierarchy hierarchy, MlmcResult result) =>
        result.Converged && !(hierarchy.IsStuck && result.Kinds().Contains(WarningKind.IdenticalLevels));

    private static bool IsWrong(Hierarchy hierarchy, MlmcResult result) =>
        Counts(hierarchy, result) && Math.Abs(result.Mean - hierarchy.Mean) > 2 * hierarchy.Tolerance;

    private static async Task CheckAsync(Hierarchy hierarchy, double mostWork)
    {
        const int Seeds = 200;
        var results = await Trials.RunAsync(Seeds, seed =>
            Mlmc.EstimateAsync(hierarchy.Model, hierarchy.Options(seed))
        );
        MlmcResult[] converged = [.. results.Where(result => Counts(hierarchy, result))];
        double wrong = results.Count(result => IsWrong(hierarchy, result)) / (double)Seeds;
        double rmse =
            converged.Length == 0 ? 0 : converged.Rms(result => result.Mean - hierarchy.Mean) / hierarchy.Tolerance;
        double covered = converged.Count(result => result.Interval.Contains(hierarchy.Mean)) / (double)converged.Length;
        double work = results.Average(result => result.TotalWork) / hierarchy.IdealWork();
        TestContext.Out.WriteLine(
            $"| {hierarchy} | {converged.Length / (double)Seeds:P0} | {wrong:P1} | {rmse:F2} | {covered:P0} | "
                + $"{work:G2} |"
        );
        using (Assert.EnterMultipleScope())
        {
            Assert.That(wrong, Is.AtMost(0.02));
            Assert.That(converged, hierarchy.IsStuck ? Is.Empty : Has.Length.AtLeast(hierarchy.LeastConverged * Seeds));
            Assert.That(rmse, Is.AtMost(1));
            Assert.That(hierarchy.IsStuck || covered >= 0.9, $"The interval covers in {covered}.");
            Assert.That(work, Is.AtMost(mostWork));
        }
    }
}
