namespace HpMlmc.Tests.Risk;

/// <summary>Whether risk figures and Sobol′ indices meet their tolerances, and their intervals cover.</summary>
public class AccuracyTests
{
    private static IEnumerable<RiskCase> All => RiskCase.All;

    // The short form leaves out the rarest events, and takes the other samplings for one case of each statistic.
    private static IEnumerable<TestCaseData> Quick =>
        All.Where(risk => !risk.IsRare)
            .GroupBy(risk => risk.Ask(null).Kind)
            .SelectMany(kind =>
                kind.Select(risk => new TestCaseData(risk, SamplingMethod.MonteCarlo))
                    .Append(new TestCaseData(kind.Last(), SamplingMethod.QuasiMonteCarlo))
                    .Append(new TestCaseData(kind.First(), SamplingMethod.Auto))
            );

    [Test, Explicit, Category("Slow")]
    public Task HoldsOver100Seeds([ValueSource(nameof(All))] RiskCase risk) =>
        CheckAsync(risk, looser: 1, SamplingMethod.MonteCarlo);

    [Test, Explicit, Category("Slow")]
    public Task HoldsUnderQuasiMonteCarlo([ValueSource(nameof(All))] RiskCase risk) =>
        CheckAsync(risk, looser: 2, SamplingMethod.QuasiMonteCarlo);

    [Test, Explicit, Category("Slow")]
    public Task HoldsUnderAuto([ValueSource(nameof(All))] RiskCase risk) =>
        CheckAsync(risk, looser: 1, SamplingMethod.Auto);

    [TestCaseSource(nameof(Quick))]
    public async Task OneRunIsNearTheExactValue(RiskCase risk, SamplingMethod sampling)
    {
        const double Looser = 3;
        var result = await risk.RunAsync(seed: 0, Looser, sampling);
        Assert.That(result.Converged, result.ToString);
        Assert.That(
            result.Statistics.Select(estimate => estimate.Value),
            Is.EqualTo(risk.Exact).Within(2 * Looser * risk.Tolerance)
        );
        Assert.That(result.Statistics.All(estimate => estimate.Converged && estimate.Error <= Looser * risk.Tolerance));
    }

    private static async Task CheckAsync(RiskCase risk, double looser, SamplingMethod sampling)
    {
        const int Seeds = 100;
        double tolerance = looser * risk.Tolerance;

        // The tables are dropped, which a hundred runs would fill the memory with.
        var results = await Trials.RunAsync(Seeds, async seed =>
            await risk.RunAsync(seed, looser, sampling) with
            {
                KeptSamples = null,
            }
        );
        double rmse = risk.Exact.Select((exact, i) => results.Rms(result => result.Statistics[i].Value - exact)).Max();
        int covered = risk
            .Exact.Select((exact, i) => results.Count(result => result.Statistics[i].Interval.Contains(exact)))
            .Min();

        // Plain Monte Carlo's work for the same statistical error is scaled from a pilot on the finest level used.
        int finest = (int)Math.Round(results.Average(result => result.Levels.Count - 1));
        var plain = await Mlmc.EstimateAsync(
            MlmcModel.Create(risk.Of.Inputs, (_, y) => risk.Of.Solve(finest, y)),
            new()
            {
                Statistics = [risk.Ask(null)],
                PilotSamples = [400_000],
                WorkPerLevel = _ => EllipticProblem.Work(finest),
            }
        );
        double plainWork =
            plain.TotalWork
            * Math.Pow(plain.Statistics.Max(estimate => estimate.StatisticalError) / (tolerance / 2), 2);
        TestContext.Out.WriteLine(
            $"| {risk} | {results.Count(result => result.Converged)} | {rmse / tolerance:F2} | {covered} | "
                + $"{results.Average(result => result.TotalWork):0.0e0} | {plainWork:0.0e0} | "
                + $"{results.Average(result => result.Levels.Count):F1} |"
        );
        using (Assert.EnterMultipleScope())
        {
            Assert.That(results.Count(result => result.Converged), Is.AtLeast(0.98 * Seeds));
            Assert.That(rmse, Is.AtMost(tolerance));
            Assert.That(covered, Is.AtLeast(0.9 * Seeds));
        }
    }
}
