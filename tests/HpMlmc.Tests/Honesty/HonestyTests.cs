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
    public Task HoldsOver200Seeds(Hierarchy hierarchy) => CheckAsync(hierarchy, seeds: 200, hierarchy.IdealWork());

    [TestCaseSource(nameof(Automatic))]
    [Explicit, Category("Slow")]
    public Task HoldsOver200SeedsWithAutomaticSampling(Hierarchy hierarchy) => HoldsOver200Seeds(hierarchy);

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
        Assert.That(converged, Has.Length.AtLeast(hierarchy.MustConverge ? seeds - seeds / 4 : 0));

        // A refusal is a right answer only if it names its cause: the bias, or an event that no sample has met.
        Assert.That(
            results.Select(result => result.StopReason),
            Has.All.AnyOf(
                StopReason.Converged,
                StopReason.OutOfLevels,
                StopReason.BiasNotShrinking,
                StopReason.NoVariation
            )
        );
    }

    private static bool Counts(Hierarchy hierarchy, MlmcResult result) =>
        result.Converged && !(hierarchy.IsStuck && result.Kinds().Contains(WarningKind.IdenticalLevels));

    private static async Task CheckAsync(Hierarchy hierarchy, int seeds, double idealWork)
    {
        var results = await Trials.RunAsync(seeds, seed =>
            Mlmc.EstimateAsync(hierarchy.Model, hierarchy.Options(seed))
        );
        MlmcResult[] converged = [.. results.Where(result => Counts(hierarchy, result))];
        double wrong =
            converged.Count(result => Math.Abs(result.Mean - hierarchy.Mean) > 2 * hierarchy.Tolerance) / (double)seeds;
        double rmse =
            converged.Length == 0 ? 0 : converged.Rms(result => result.Mean - hierarchy.Mean) / hierarchy.Tolerance;
        double covered = converged.Count(result => result.Interval.Contains(hierarchy.Mean)) / (double)converged.Length;
        double work = results.Average(result => result.TotalWork) / idealWork;
        TestContext.Out.WriteLine(
            $"| {hierarchy} | {converged.Length / (double)seeds:P0} | {wrong:P1} | {rmse:F2} | {covered:P0} | "
                + $"{work:F1} |"
        );
        using (Assert.EnterMultipleScope())
        {
            Assert.That(wrong, Is.AtMost(0.02));
            Assert.That(converged, Has.Length.AtLeast(hierarchy.MustConverge ? 0.9 * seeds : 0));
            Assert.That(converged.Length < seeds / 10 || rmse <= 1, $"The RMSE is {rmse} tolerances.");
            Assert.That(converged.Length <= seeds / 2 || covered >= 0.9, $"The interval covers in {covered}.");
            Assert.That(work, Is.AtMost(hierarchy.MostWork ?? double.MaxValue));
        }
    }
}
